import type { ChartEvent, Waiter } from '../machines/request/events'
import { awaited } from '../runtime/actions'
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

const actions: Record<string, (pool: Pool, args: unknown[], waiter?: Waiter) => void> = {
  run: (pool, args, waiter) => pool.run(args, waiter),
  cancel: (pool, [key]) => sendToLanes(pool, key, 'cancel'),
  reset: (pool, [key]) => sendToLanes(pool, key, 'reset'),
  send: (pool, [key, event]) => pool.lanes.get(key)?.send(event as ChartEvent),
}

const memberNames = ['run', 'runAsync', 'cancel', 'reset', 'send', 'matches', 'actor']

/** What one render gives a pool. */
export interface PoolProps extends PoolConfig {
  readonly scope: Scope
}

/** Binds one pool to a call site. */
export class PoolBinding extends Binding<PoolProps, PoolState> {
  readonly pool: Pool
  /** The pool's `stepCount` when `matches` last answered. Checking each answer would cost a visit to each row. */
  private matchedAt: number | undefined
  private hadFailure = false
  private early: (() => void)[] | undefined

  constructor(props: PoolProps) {
    super(props)
    this.pool = new Pool(props, this, props.scope)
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
    if (name !== 'runAsync') return (...args: unknown[]) => this.act(name, args)
    return (...args: unknown[]) => awaited((waiter) => this.act('run', args, waiter))
  }

  protected commit(): void {
    this.pool.config = this.props
  }

  protected sync(): void {
    this.pool.applyOptions(this.props.scope)
  }

  protected connect(): void {
    this.sync()
    this.pool.attach()
    this.takeEarlyActions()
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

  /** A child's effect may call an action before this component's own effects have run. */
  private act(name: string, args: unknown[], waiter?: Waiter): void {
    const action = (): void => {
      this.sync()
      actions[name]!(this.pool, args, waiter)
    }
    if (this.early) return void this.early.push(action)
    if (!this.pool.isDetached || !this.props.options.cancelOnUnmount) return action()
    // It would be refused, but the component may be about to show again. A microtask tells.
    this.early = [action]
    void Promise.resolve().then(() => this.takeEarlyActions())
  }

  private takeEarlyActions(): void {
    const { early } = this
    this.early = undefined
    early?.forEach((action) => action())
  }

  private matches(key: unknown, state: string): boolean {
    const { lanes, table } = this.pool
    this.matchedAt ??= table.stepCount
    return this.read().lanes.has(key) && lanes.get(key)!.matches(state)
  }
}
