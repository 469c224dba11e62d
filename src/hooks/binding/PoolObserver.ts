import type { ChartEvent } from '../../machines/request/context'
import type { Waiter } from '../../machines/request/events'
import { awaited } from '../../runtime/actions'
import { callingBack } from '../../runtime/callingBack'
import type { PoolState } from '../../runtime/LaneTable'
import { Pool, type PoolConfig } from '../../runtime/Pool'
import type { Scope } from '../../runtime/Scope'
import type { Host, Members, Observer } from './observer'
import { Presence } from './Presence'
import { createLoop } from './CallLoop'

/** What one render gives a pool. */
export interface PoolProps extends PoolConfig {
  readonly scope: Scope
}

/** `cancel` and `reset` may be event handlers, and an event names no lane. */
function sendToLanes(pool: Pool, key: unknown, type: 'cancel' | 'reset'): void {
  const lane = pool.lanes.get(key)
  if (lane) lane.handle.send({ type })
  else if (key === undefined || (key as Partial<Event> | null)?.preventDefault)
    pool.eachLane(({ handle }) => handle.send({ type }))
}

const run = (observer: PoolObserver, args: unknown[], waiter?: Waiter): void =>
  observer.act((pool) => pool.run(args, waiter))

const members: Members<PoolObserver, PoolProps> = {
  actions: {
    run,
    runAsync: (observer, args) => awaited((waiter) => run(observer, args, waiter)),
    runWith: (observer, [callbacks, ...args]) => run(observer, args, callingBack(callbacks, args, observer.pool)),
    cancel: (observer, [key]) => observer.act((pool) => sendToLanes(pool, key, 'cancel')),
    reset: (observer, [key]) => observer.act((pool) => sendToLanes(pool, key, 'reset')),
    send: (observer, [key, event]: unknown[]) =>
      observer.act((pool) => pool.lanes.get(key)?.handle.send(event as ChartEvent)),
  },
  createLoop,
  getters: {
    matches:
      ({ pool: { lanes, table } }, subject) =>
      (key: unknown, state: string) => {
        // One question stands for all, since checking each answer would cost a visit to each row.
        subject.ask('steps', () => table.stepCount)
        return table.getState().lanes.has(key) && !!lanes.get(key)?.handle.matches(state)
      },
    actor({ pool, presence }) {
      if (presence.isConnected) pool.ensureStarted()
      return pool.actor
    },
  },
}

/** Runs one pool for a call site. */
export class PoolObserver implements Observer<PoolProps, PoolState> {
  readonly members: Members<never, PoolProps> = members
  readonly presence: Presence = new Presence(this)
  readonly pool: Pool
  #props: PoolProps

  constructor(props: PoolProps, host: Host) {
    const notify = (): void =>
      this.#props.options.throwOnError && this.pool.table.failed.size ? host.forceRender() : host.notify()
    this.#props = props
    this.pool = new Pool(props, { notify }, props.scope)
  }

  getResult(): PoolState {
    return this.pool.table.getState()
  }

  isSameSubject(): boolean {
    return true
  }

  needsSync(): boolean {
    return true
  }

  setOptions(props: PoolProps): void {
    this.#props = this.pool.config = props
  }

  sync(): void {
    this.pool.applyOptions(this.#props.scope)
  }

  subscribe(): void {
    this.presence.connect()
    this.sync()
    this.pool.attach()
    this.presence.settle()
  }

  unsubscribe(): void {
    this.pool.setWatched(false)
    this.presence.disconnect()
  }

  leave(): void {
    this.pool.detach()
  }

  stopLoop(error: Error, args: unknown[]): void {
    sendToLanes(this.pool, undefined, 'cancel')
    this.pool.laneFor(args).handle.send({ type: 'setError', error })
  }

  /** A child's effect may call an action before this component's own effects have run. */
  act(action: (pool: Pool) => void): void {
    const act = (): void => {
      this.sync()
      action(this.pool)
    }
    // It would be refused, but the component may be about to show again.
    const mustWait = !this.presence.isConnected && this.pool.isDetached && this.#props.options.cancelOnUnmount
    if (mustWait) this.presence.disconnect(act)
    else act()
  }
}
