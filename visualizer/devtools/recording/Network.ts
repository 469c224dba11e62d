import type { AnyActor } from 'xstate'
import type { Environment } from '../../../src/environment/Environment'
import type { OutboxContext } from '../../../src/machines/outbox/outboxMachine'
import type { Driver } from '../../../src/machines/request/effects/Driver'
import type { ActorRecord } from './ActorRecord'

type Attempt = Parameters<NonNullable<Driver['gate']>>[0]

/** An attempt that waits to be let through. Its task has not been called. */
export interface HeldAttempt {
  readonly id: number
  readonly record: ActorRecord
  readonly number: number
  release(): void
  fail(): void
}

/** The conditions that the panel puts attempts under: held, late, failing or offline. */
export class Network {
  isHolding = false
  isOffline = false
  /** In ms, before each task is called. */
  latency = 0
  readonly held = new Set<HeldAttempt>()
  private failing = new WeakSet<ActorRecord>()
  private lastId = 0

  constructor(
    private readonly records: ReadonlyMap<string, ActorRecord>,
    private readonly onChange: () => void,
  ) {}

  adopt(record: ActorRecord): void {
    const driver = record.request?.driver as Driver | undefined
    if (driver) driver.gate = (attempt) => this.admit(record, attempt)
    this.keepOffline(record)
  }

  /** The real network may tell an actor that it is online, at any time. */
  keepOffline(record: ActorRecord): void {
    const { request, outbox, snapshot, actor } = record
    if (this.isOffline && outbox && !record.hasEnded && (snapshot.context as OutboxContext).isOnline)
      actor.send({ type: 'offline' })
    if (this.isOffline && request && !request.isOffline) request.driver.send({ type: 'offline' })
  }

  setHolding(isHolding: boolean): void {
    this.isHolding = isHolding
    if (!isHolding) for (const attempt of [...this.held]) attempt.release()
    this.onChange()
  }

  setLatency(latency: number): void {
    this.latency = latency
    this.onChange()
  }

  setOffline(isOffline: boolean): void {
    if (isOffline === this.isOffline) return
    this.isOffline = isOffline
    for (const { request, outbox, actor, isGone } of [...this.records.values()]) {
      // An outbox's clock is its whole environment.
      if (outbox && !isGone && (isOffline || ((actor as AnyActor).clock as Environment).isOnline())) {
        actor.send({ type: isOffline ? 'offline' : 'online' })
      }
      if (isOffline || request?.driver.environment.isOnline()) {
        request?.driver.send({ type: isOffline ? 'offline' : 'online' })
      }
    }
    this.onChange()
  }

  willFail(record: ActorRecord): boolean {
    return this.failing.has(record)
  }

  /** Fails the next attempt of this actor or, for a pool, of any of its lanes. */
  setFailing(record: ActorRecord, isFailing: boolean): void {
    if (isFailing) this.failing.add(record)
    else this.failing.delete(record)
    this.onChange()
  }

  restore(): void {
    this.failing = new WeakSet()
    this.setLatency(0)
    this.setOffline(false)
    this.setHolding(false)
  }

  /** With no condition set this returns nothing, so a task that answers at once still does. */
  private admit(record: ActorRecord, attempt: Attempt): Promise<void> | undefined {
    if (!this.isHolding && !this.latency) return void this.check(record)
    const released = this.isHolding ? this.hold(record, attempt) : Promise.resolve()
    return released.then(() => this.delay(record, attempt)).then(() => this.check(record, attempt))
  }

  private check(record: ActorRecord, attempt?: Attempt): void {
    if (attempt?.signal.aborted) return
    // `fetch` rejects with a TypeError when there is no network.
    if (this.isOffline) throw new TypeError('Failed to fetch: the devtools are set to offline.')
    if (!this.failing.delete(record) && !(record.parent && this.failing.delete(record.parent))) return
    this.onChange()
    throw failure()
  }

  private hold(record: ActorRecord, { number, signal }: Attempt): Promise<void> {
    return new Promise((resolve, reject) => {
      const end = (settle: () => void) => (): void => {
        if (this.held.delete(held)) settle()
        this.onChange()
      }
      const held = { id: ++this.lastId, record, number, release: end(resolve), fail: end(() => reject(failure())) }
      this.held.add(held)
      signal.addEventListener('abort', held.release)
      this.onChange()
    })
  }

  private delay(record: ActorRecord, { signal }: Attempt): Promise<void> | undefined {
    if (!this.latency || signal.aborted) return undefined
    const { environment } = record.request!.driver
    return new Promise((resolve) => {
      const timer = environment.setTimeout(resolve, this.latency)
      signal.addEventListener('abort', () => environment.clearTimeout(timer))
    })
  }
}

function failure(): Error {
  return new Error('The devtools failed this attempt.')
}
