import type { ChartEvent } from '../machines/request/events'
import type { PoolState } from '../runtime/LaneTable'
import { Pool, type PoolConfig } from '../runtime/Pool'
import type { Scope } from '../runtime/Scope'
import { Binding } from './Binding'

/** `cancel` and `reset` may be event handlers, and an event names no lane. */
function sendToLanes(pool: Pool, key: unknown, type: 'cancel' | 'reset'): void {
  const lane = pool.lanes.get(key)
  if (lane) lane.send({ type })
  else if (key === undefined || (key as Partial<Event> | null)?.preventDefault)
    pool.eachLane((each) => each.send({ type }))
}

const actions: Record<string, (pool: Pool, args: unknown[]) => unknown> = {
  run: (pool, args) => pool.run(args),
  runAsync: (pool, args) => new Promise((resolve, reject) => pool.run(args, { resolve, reject })),
  cancel: (pool, [key]) => sendToLanes(pool, key, 'cancel'),
  reset: (pool, [key]) => sendToLanes(pool, key, 'reset'),
  send: (pool, [key, event]) => pool.lanes.get(key)?.send(event as ChartEvent),
}

const memberNames = ['run', 'runAsync', 'cancel', 'reset', 'send', 'matches', 'actor']

/** Binds one pool to a call site. */
export class PoolBinding extends Binding<PoolConfig, PoolState> {
  readonly pool: Pool
  /** The pool's `stepCount` when `matches` last answered. Checking each answer would cost a visit to each row. */
  private matchedAt: number | undefined
  private hadFailure = false

  constructor(props: PoolConfig, scope: Scope) {
    super(props)
    this.pool = new Pool(props, this, scope)
  }

  read(): PoolState {
    return this.pool.table.getState()
  }

  protected memberNames(): readonly string[] {
    return memberNames
  }

  protected createMember(name: string): unknown {
    const { pool } = this
    if (name === 'matches') return (key: unknown, state: string) => this.matches(key, state)
    if (name === 'actor') {
      if (this.isConnected) pool.ensureStarted()
      return pool.actor
    }
    return (...args: unknown[]) => {
      // A child's effect may call an action before this component's own effects have run.
      this.sync()
      return actions[name]!(pool, args)
    }
  }

  protected commit(): void {
    this.pool.config = this.props
  }

  protected sync(): void {
    this.pool.applyOptions()
  }

  protected connect(): void {
    this.sync()
    this.pool.attach()
  }

  protected disconnect(): void {
    this.pool.setWatched(false)
    // StrictMode and hot reloads connect again before this runs.
    void Promise.resolve().then(() => this.isConnected || this.pool.detach())
  }

  protected override hasOtherChange(): boolean {
    const { failed, stepCount } = this.pool.table
    const { matchedAt = stepCount, hadFailure } = this
    if (this.matchedAt !== undefined) this.matchedAt = stepCount
    this.hadFailure = !!this.props.options.throwOnError && failed.size > 0
    return matchedAt !== stepCount || this.hadFailure !== hadFailure
  }

  private matches(key: unknown, state: string): boolean {
    const { lanes, table } = this.pool
    this.matchedAt ??= table.stepCount
    return this.read().lanes.has(key) && lanes.get(key)!.matches(state)
  }
}
