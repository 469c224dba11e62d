import { expect } from 'vitest'
import { useAsync, useAsyncCallback, useAsyncEffect } from 'xstate-async-hooks'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { Hideable } from '../hooks/harness'
import type { Mode } from '../support/modes'

export type Kind = 'read' | 'write' | 'effect'

/** One life of a component that holds a read, a write and an effect, with a record of all that they did. */
export class Site {
  /** Reads and effects have a clock of their own, since their timers must go sooner than a write's. */
  readonly clocks = { reads: createTestEnvironment(), writes: createTestEnvironment() }
  readonly attempts: any[] = []
  readonly writes: any[] = []
  readonly promises: { isSettled: boolean }[] = []
  readonly cleanups: { runs: number }[] = []
  readonly faults: string[] = []
  hooks: Record<Kind, any>
  id: number | null = 1
  isMounted = true
  /** Hidden or unmounted, for at least a microtask. */
  hasLeft = false
  private readonly view

  constructor(
    mode: Mode,
    private readonly options: Record<Kind, any>,
    public isHidden: boolean,
  ) {
    this.view = mode.render(this.tree())
  }

  private tree() {
    return (
      <Hideable isHidden={this.isHidden}>
        <Component site={this} id={this.id} options={this.options} />
      </Hideable>
    )
  }

  update(changes: { id?: number | null; isHidden?: boolean }) {
    if (!this.isMounted) return
    Object.assign(this, changes)
    if (this.isHidden) this.noteLeaving()
    else this.hasLeft = false
    this.view.rerender(this.tree())
  }

  unmount() {
    this.isMounted = false
    this.noteLeaving()
    this.view.unmount()
  }

  private noteLeaving() {
    if (this.options.write.cancelOnUnmount) this.allowCancelling('unmounted')
  }

  allowCancelling(reason: string) {
    for (const write of this.writes) write.mayEndAs.add(reason)
  }

  start(kind: Kind, { signal, attempt }, details: object) {
    if (kind !== 'write' && this.hasLeft) this.faults.push(`a ${kind} started after its owner had left`)
    return new Promise((resolve, reject) => {
      this.attempts.push({ kind, signal, number: attempt, ...details, resolve, reject, isOpen: true })
    })
  }

  openAttempts = (kind?: Kind) => this.attempts.filter((attempt) => attempt.isOpen && (!kind || attempt.kind === kind))

  /** An attempt's outcome is the attempt itself, so that whoever receives it can tell where it came from. */
  settle(attempt, isSuccess: boolean) {
    Object.assign(attempt, { isOpen: false, wasAborted: attempt.signal.aborted })
    const outcome = new Outcome(attempt)
    if (!isSuccess) return attempt.reject(outcome)
    if (attempt.kind !== 'effect') return attempt.resolve(outcome)
    const cleanup = { runs: 0 }
    this.cleanups.push(cleanup)
    attempt.resolve(() => cleanup.runs++)
  }

  callWrite() {
    const { concurrency, debounce, throttle, cancelOnUnmount } = this.options.write
    const write = { record: this.id, endings: [], mayEndAs: new Set(), wasOnScreen: this.isMounted && !this.isHidden }
    if (debounce || throttle || ['restart', 'queueLatest'].includes(concurrency)) this.allowCancelling('superseded')
    if (concurrency === 'drop') write.mayEndAs.add('dropped')
    if (cancelOnUnmount && !write.wasOnScreen) write.mayEndAs.add('unmounted')
    const index = this.writes.push(write) - 1
    this.watch(this.hooks.write.runAsync(index), (outcome) => {
      if (outcome instanceof Outcome && outcome.attempt.index !== index)
        this.faults.push("a write got another's result")
    })
  }

  watch(promise: Promise<unknown>, check?: (outcome: unknown) => void) {
    const record = { isSettled: false }
    const note = (outcome) => {
      record.isSettled = true
      check?.(outcome)
    }
    this.promises.push(record)
    promise.then(note, note)
  }

  checkRender(id: number | null, { data, error, isPreviousData }) {
    for (const shown of [data, error]) {
      if (!(shown instanceof Outcome)) continue
      if (shown.attempt.wasAborted) this.faults.push('the result of an aborted attempt landed')
      if (shown.attempt.id !== id && !(shown === data && isPreviousData)) this.faults.push('new args met an old result')
    }
  }

  /** What holds whenever promises have had their turn. */
  checkAtRest() {
    this.hasLeft = !this.isMounted || this.isHidden
    expect(this.faults).toEqual([])
    for (const kind of ['read', 'write', 'effect'] as const) {
      const live = this.openAttempts(kind).filter(({ signal }) => !signal.aborted)
      expect(live.length, `live attempts of the ${kind}`).toBeLessThanOrEqual(this.hasLeft && kind !== 'write' ? 0 : 1)
    }
    if (this.hasLeft) expectUnused(this.clocks.reads)
    else if (this.hooks.read.status === 'pending') expect(this.hooks.read.isFetching, 'a pending read works').toBe(true)
  }

  /** What holds once it is unmounted, and every attempt has been answered. */
  checkAtEnd() {
    expectUnused(this.clocks.writes)
    expect(this.promises.filter(({ isSettled }) => !isSettled)).toEqual([])
    expect(this.cleanups.filter(({ runs }) => runs !== 1)).toEqual([])
    this.writes.forEach(({ endings, mayEndAs, record, wasOnScreen }, index) => {
      const attempts = this.attempts.filter((attempt) => attempt.index === index)
      expect(endings, 'a write ends once').toHaveLength(1)
      expect(attempts.map(({ number }) => number)).toEqual(attempts.map((_, position) => position + 1))
      if (endings[0] === 'settled') expect(attempts.length, 'an accepted write runs').toBeGreaterThan(0)
      else expect([...mayEndAs], 'a write is cancelled only for a reason').toContain(endings[0])
      if (wasOnScreen) for (const attempt of attempts) expect(attempt.id, 'a write keeps its record').toBe(record)
    })
  }
}

class Outcome {
  constructor(readonly attempt) {}
}

function expectUnused(clock) {
  expect({ timers: clock.pendingTimers(), listeners: clock.listenerCount() }).toEqual({ timers: 0, listeners: 0 })
}

function Component({ site, id, options }: { site: Site; id: number | null; options }) {
  const { reads, writes } = site.clocks
  const end = (ending: string, [index]: number[]) => site.writes[index].endings.push(ending)
  const read = useAsync((context, id) => site.start('read', context, { id }), id === null ? null : [id], {
    ...options.read,
    environment: reads,
  })
  const write = useAsyncCallback((context, index: number) => site.start('write', context, { id, index }), {
    ...options.write,
    environment: writes,
    invalidates: options.write.invalidates && (() => read),
    patches: options.write.patches && ((patch) => patch(read, (data) => data)),
    onSettled: (args) => end('settled', args),
    onCancel: end,
  })
  const effect = useAsyncEffect((context) => site.start('effect', context, { id }), [id], {
    ...options.effect,
    environment: reads,
    onError: ({ attempt }: any) => attempt?.wasAborted && site.faults.push('an aborted effect failed'),
  })
  site.checkRender(id, read)
  site.hooks = { read: { ...read }, write, effect }
  return null
}
