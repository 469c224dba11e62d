import { onTestFinished, vi } from 'vitest'
import { createCache, createResource, type CacheOptions } from 'xstate-async-hooks/core'
import { createOutbox, createWrite, type OutboxOptions } from 'xstate-async-hooks/sync'
import { createTestTask } from 'xstate-async-hooks/testing'
import { FakeBrowser } from './FakeBrowser'

export const ITEM = 'xstate-async-hooks/outbox/test'

export function createStorage() {
  const items = new Map<string, string>()
  return {
    items,
    getItem: vi.fn((key: string) => items.get(key)),
    setItem: vi.fn((key: string, value: string): unknown => items.set(key, value)),
    removeItem: vi.fn((key: string): unknown => items.delete(key)),
  }
}

export function throwFull(): never {
  throw new DOMException('The store is full.', 'QuotaExceededError')
}

/** Returns what has been reported so far, as text. */
export function catchReports() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {})
  return () => spy.mock.calls.map((parts) => parts.join(' '))
}

interface TabOptions {
  write?: Record<string, any>
  outbox?: Partial<OutboxOptions>
  cache?: CacheOptions
  prepare?(): void
}

/** Tabs on one store. Each shows the list `notes`, to which the write `add` appends; the test plays the server. */
export function setUp() {
  const browser = new FakeBrowser()
  const storage = createStorage()
  const server = { notes: [] as string[] }

  async function open(options: TabOptions = {}) {
    const tab = browser.open()
    options.prepare?.()
    const cache = createCache({ environment: tab.environment, ...options.cache })
    const load = vi.fn((): string[] | Promise<string[]> => [...server.notes])
    const notes = createResource('notes', load, { staleTime: Infinity })
    const task = createTestTask<any, [note: any]>()
    const add = createWrite('add', (context, note: any) => tab.receive(task(context, note)), {
      patches: (patch, note) => patch(notes(), (old) => [...old, note]),
      ...options.write,
    })
    const history: string[][] = []
    onTestFinished(cache.watch(notes(), ({ data }) => data && data !== history.at(-1) && history.push(data)))
    const outbox = createOutbox(cache, { name: 'test', writes: [add], storage, ...options.outbox })
    onTestFinished(outbox.stop)
    await browser.environment.advance()

    return {
      tab,
      cache,
      notes,
      load,
      add,
      outbox,
      history,
      sent: task.calls,
      shown: () => cache.read(notes()).data,
      listed: () => outbox.calls().map(({ args, status }) => `${args[0]} ${status}`),
      async run(...list: unknown[]) {
        const results = await Promise.all(list.map((note) => outbox.run(add(note))))
        await browser.environment.advance()
        return results
      },
      /** The server applies the newest attempt of this tab, and answers it. */
      accept(result?: unknown) {
        const call = task.calls.at(-1)
        server.notes.push(call.args[0])
        return call.resolve(result)
      },
    }
  }

  return { browser, storage, server, open, ...browser.environment }
}
