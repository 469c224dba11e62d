import type { ProviderScope } from '../../hooks/ScopeContext'
import type { Config, Kind } from '../../machines/request/context'
import type { Waiter } from '../../machines/request/events'
import { requestCharts } from '../../machines/request/fastPath'
import { Handle } from '../../runtime/Handle'

/**
 * The charts under one call site: a read for `promiseFn` and a write for `deferFn`, each made when first needed.
 * They are apart so that nothing that repeats a read can repeat a write. At most one of them runs at a time.
 */
export class Requests {
  readonly #handles: { read?: Handle; write?: Handle } = {}
  #isReadPaused = false
  readonly #configOf: (kind: Kind) => Config
  readonly #scopeOf: () => ProviderScope
  readonly #onReset: () => void

  constructor(configOf: (kind: Kind) => Config, scopeOf: () => ProviderScope, onReset: () => void) {
    this.#configOf = configOf
    this.#scopeOf = scopeOf
    this.#onReset = onReset
  }

  /** Makes the chart of this kind, if there is none yet. */
  open(kind: Kind): Handle {
    let handle = this.#handles[kind]
    if (!handle) {
      const owner = { notify() {}, onReset: this.#onReset }
      handle = this.#handles[kind] = new Handle(requestCharts, kind, this.#configOf(kind), owner, this.#scopeOf())
      handle.attach()
    }
    return handle
  }

  /** Gives the charts the newest functions and options. */
  configure(): void {
    for (const handle of Object.values(this.#handles)) {
      handle.driver.config = this.#configOf(handle.driver.kind)
      handle.applyOptions(this.#scopeOf())
    }
  }

  start(kind: Kind, args: unknown[], config: Config, waiter: Waiter): void {
    if (kind === 'write') {
      this.#pauseRead()
    } else {
      this.#handles.write?.send({ type: 'cancel', reason: 'superseded' })
      // Or a poll that fell due during the write would start, only to be superseded.
      if (this.#isReadPaused) this.#handles.read?.send({ type: 'cancel' })
      this.resumeRead()
    }
    this.open(kind).send({ type: 'run', args, config, waiter })
  }

  /** Lets the read poll again, now that the write is over. */
  resumeRead(): void {
    if (this.#isReadPaused) this.#handles.read?.attach()
    this.#isReadPaused = false
  }

  /** Ends any run and all polling. */
  cancel(reason?: 'superseded' | 'unmounted'): void {
    for (const handle of Object.values(this.#handles)) handle.send({ type: 'cancel', reason })
    this.resumeRead()
  }

  /** Ends any run with this outcome. Polling goes on. */
  settle(event: { type: 'setData'; data: () => unknown } | { type: 'setError'; error: unknown }): void {
    const { read, write } = this.#handles
    if (write?.getState().isFetching) write.send({ type: 'cancel' })
    ;(read ?? write)?.send(event)
    this.resumeRead()
  }

  /** There is nothing to read any more, on focus either. */
  disableRead(): void {
    this.#handles.read?.setArgs(null)
  }

  attach(): void {
    for (const handle of Object.values(this.#handles)) handle.attach()
  }

  detach(): void {
    for (const handle of Object.values(this.#handles)) handle.detach()
  }

  /** Keeps a poll from overwriting what the write is about to bring. */
  #pauseRead(): void {
    const { read } = this.#handles
    if (!read) return
    // Both end the run, but `cancel` would end polling for good.
    const keep = (data: unknown): unknown => data
    if (read.getState().isFetching) read.send(read.options.poll ? { type: 'setData', data: keep } : { type: 'cancel' })
    read.detach()
    this.#isReadPaused = true
  }
}
