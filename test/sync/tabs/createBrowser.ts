import { onTestFinished, vi } from 'vitest'
import { createCache, createResource, type ResourceOptions } from 'xstate-async-hooks/core'
import { syncTabs } from 'xstate-async-hooks/sync'
import { createTestEnvironment, createTestTask, type TestCall } from 'xstate-async-hooks/testing'

/** How long a message, or the answer to a request for a lock, is on its way. */
const HOP = 1

interface Process {
  /** Runs this in the tab: later if it is frozen, and never if it is closed. */
  run(job: () => void): void
}

/** Tabs on one virtual clock, with the channels and locks between them. Each tab has its own cache and task. */
export function createBrowser(options: ResourceOptions<any, any[]> = {}) {
  const clock = createTestEnvironment({ now: 1_800_000_000_000 })
  const ports = new Set<{ name: string; process: Process; onmessage?: (event: object) => void }>()
  const held = new Map<string, { process: Process; lose(): void }>()
  const messages: string[] = []
  onTestFinished(() => void vi.unstubAllGlobals())

  function post(name: string, data: unknown, from?: object) {
    for (const port of ports) {
      if (port === from || port.name !== name) continue
      clock.setTimeout(() => port.process.run(() => ports.has(port) && port.onmessage?.({ data })), HOP)
    }
  }

  const channelIn = (process: Process) =>
    class {
      process = process
      constructor(public name: string) {
        ports.add(this)
      }
      postMessage(data: string) {
        if (!ports.has(this)) throw new DOMException('The channel is closed.', 'InvalidStateError')
        messages.push(data)
        post(this.name, data, this)
      }
      close = () => ports.delete(this)
    }

  const locksIn = (process: Process) => ({
    request: (name: string, { steal }: LockOptions, callback: (lock: object | null) => unknown) =>
      new Promise((resolve, reject) => {
        const lose = () => process.run(() => reject(new DOMException('The lock was stolen.', 'AbortError')))
        const lock = { process, lose }
        if (steal) held.get(name)?.lose()
        const isGranted = steal || !held.has(name)
        if (isGranted) held.set(name, lock)
        const answer = async () => {
          resolve(await callback(isGranted ? lock : null))
          if (held.get(name) === lock) held.delete(name)
        }
        clock.setTimeout(() => process.run(answer), HOP)
      }),
  })

  function openTab({ name = 'tabs', include = [] as any[], locks = undefined as object | undefined } = {}) {
    let backlog: (() => void)[] | undefined
    const process: Process = { run: (job) => void (backlog ? backlog.push(job) : job()) }
    const page = createTestEnvironment()
    const setTimeout = (callback: () => void, ms: number) => {
      const timer = { isCleared: false, id: undefined as unknown }
      timer.id = clock.setTimeout(() => process.run(() => timer.isCleared || callback()), ms)
      return timer
    }
    const clearTimeout = (timer: any) => ((timer.isCleared = true), clock.clearTimeout(timer.id))
    const skew = { ms: 0 }
    const environment = { ...page, now: () => clock.now() + skew.ms, setTimeout, clearTimeout }
    const cache = createCache({ environment })
    const task = createTestTask<any, any[]>()
    const user = createResource(
      'user',
      (context, ...args: any[]) => {
        const result = task(context, ...args)
        tab.onCall?.(task.calls.at(-1))
        return result
      },
      options,
    )
    vi.stubGlobal('BroadcastChannel', channelIn(process))
    vi.stubGlobal('navigator', { locks: locks ?? locksIn(process) })
    const { stop } = syncTabs(cache, { name, include: [user, ...include] })

    const tab = {
      onCall: undefined as ((call: TestCall<any, any[]>) => void) | undefined,
      ...{ cache, user, environment, skew, stop, calls: task.calls, setVisible: page.setVisible },
      watch: (id = 1, own?: object) => cache.watch(user(id), undefined, own),
      state: (id = 1) => cache.read(user(id)),
      data: (id = 1) => cache.read(user(id))?.data,
      /** What a hook's `reload` does. */
      reload: (id = 1) => (cache['~store'] as any).send(user(id), { type: 'reload' }),
      freeze: () => void (backlog = []),
      async wake() {
        for (let job; (job = backlog.shift()); await clock.advance()) job()
        backlog = undefined
      },
      close() {
        backlog = []
        for (const port of ports) if (port.process === process) ports.delete(port)
        for (const [name, lock] of held) if (lock.process === process) held.delete(name)
      },
    }
    return tab
  }

  /** Long enough for a brief wait and a few messages. */
  const settle = () => clock.advance(120)

  return {
    ...{ clock, messages, held, openTab, settle, advance: clock.advance },
    postAsStranger: (data: unknown) => post([...ports][0].name, data),
    /** So many tabs that watch `user(1)`, once the first has loaded 'first' for them all. */
    async openLoaded(count: number) {
      const tabs = Array.from({ length: count }, () => openTab())
      tabs.forEach((tab) => tab.watch())
      await settle()
      await tabs[0].calls[0].resolve('first')
      await settle()
      return tabs
    },
  }
}

export type Tab = ReturnType<ReturnType<typeof createBrowser>['openTab']>

export const countsOf = (tabs: Tab[]) => tabs.map((tab) => tab.calls.length)
export const dataOf = (tabs: Tab[], id = 1) => tabs.map((tab) => tab.data(id))
