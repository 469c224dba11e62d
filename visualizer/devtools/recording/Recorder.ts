import type { AnyActorRef, AnyEventObject, AnyMachineSnapshot, AnyTransitionDefinition, InspectionEvent } from 'xstate'
import { waysOf } from '../chart/routes'
import { inspectAnnounced } from '../../../src/runtime/announce'
import { activeStates } from '../chart/structure'
import { inspectRehearsal } from '../copy/Rehearsal'
import { ActorRecord, requestContextOf } from './ActorRecord'
import { CacheFollower } from './CacheFollower'
import { Log } from './Log'
import { Network } from './Network'
import { Script } from './Script'
import { Timeline } from './Timeline'

const GONE_FOR = 60_000
const MAX_GONE = 200
const MAX_UNOWNED = 200
const MAX_WAYS = 24
const NOTIFY_GAP = 50

/** Hears XState's inspection events, and keeps a bounded account of them for the panel. */
export class Recorder {
  /** By session id, in the order of their appearance. */
  readonly records = new Map<string, ActorRecord>()
  readonly log = new Log()
  readonly script = new Script()
  readonly timeline = new Timeline()
  readonly network = new Network(this.records, () => this.notify())
  private readonly caches = new CacheFollower(this)
  /** The actor that the app called last (of several at once, the first). It is shown until somebody chooses another. */
  lastCalled: ActorRecord | undefined
  private hasCallInTick = false
  /** An entry's events arrive twice: from its cache, and from the provider of its watcher. */
  private readonly heard = new WeakSet<InspectionEvent>()
  private readonly gone = new Set<ActorRecord>()
  /** The handles that no provider or cache owns, the least lately used first. Nothing says when the app drops one. */
  private readonly unowned = new Set<ActorRecord>()
  private readonly listeners = new Set<() => void>()
  private version = 0
  private lastId = 0
  private notifyTimer: ReturnType<typeof setTimeout> | undefined
  private sweepTimer: ReturnType<typeof setTimeout> | undefined

  next(inspection: InspectionEvent): void {
    if (inspection.type === '@xstate.action' || this.heard.has(inspection)) return
    this.heard.add(inspection)
    const record = this.recordOf(inspection.actorRef as AnyActorRef, inspection)
    if (!record) return
    if (inspection.type === '@xstate.microstep') {
      this.takeMicrostep(record, inspection.snapshot as AnyMachineSnapshot, inspection.event, inspection._transitions)
    } else if (inspection.type === '@xstate.snapshot') {
      this.takeSnapshot(record, inspection.snapshot as AnyMachineSnapshot, inspection.event)
    }
    this.notify()
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  readonly getVersion = (): number => this.version

  /** Also records what has no provider above it, until the function that it returns is called. */
  start(): () => void {
    let isStarted = true
    this.caches.resume()
    // StrictMode stops the panel for a moment, and an effect's cleanup may have ended an actor meanwhile.
    for (const record of [...this.records.values()]) {
      const snapshot = record.actor.getSnapshot() as AnyMachineSnapshot
      if (snapshot.status !== record.snapshot.status) this.takeSnapshot(record, snapshot, { type: 'xstate.stop' })
    }
    const stop = inspectAnnounced((inspection) => {
      if (!isStarted) return
      this.next(inspection)
      const record = this.records.get(inspection.rootId)
      if (record?.request && !record.entry) this.keepUnowned(record)
    })
    return () => {
      isStarted = false
      stop()
      this.release()
    }
  }

  /** Lets go of all that the controls hold back, and leaves no timer. */
  release(): void {
    this.network.restore()
    this.caches.stop()
    clearTimeout(this.notifyTimer)
    clearTimeout(this.sweepTimer)
    this.notifyTimer = this.sweepTimer = undefined
  }

  /** An actor that was forgotten while it was hidden gets a new record when it is heard of again. */
  private recordOf(actor: AnyActorRef, { rootId, type }: InspectionEvent): ActorRecord | undefined {
    const known = this.records.get(actor.sessionId)
    if (known) return known
    // A child is announced from its constructor, before it has a snapshot.
    if (type === '@xstate.actor' && rootId !== actor.sessionId) return undefined
    const snapshot = actor.getSnapshot?.() as AnyMachineSnapshot | undefined
    if (!snapshot?.machine || snapshot.status !== 'active') return undefined
    if (requestContextOf(snapshot)?.driver.config.options.inspect === inspectRehearsal) return undefined
    const record = new ActorRecord(++this.lastId, actor, snapshot, this.records.get(rootId))
    this.records.set(actor.sessionId, record)
    this.timeline.update(record, snapshot, { type: 'xstate.init' }, Date.now())
    this.script.add(record, { type: 'xstate.init' })
    this.network.adopt(record)
    if (record.entry) this.caches.follow(record.entry)
    return record
  }

  private takeMicrostep(
    record: ActorRecord,
    snapshot: AnyMachineSnapshot,
    event: AnyEventObject,
    transitions: readonly AnyTransitionDefinition[],
  ): void {
    const cause = record.steps[0]?.cause ?? event.type
    for (const transition of transitions) record.steps.push({ from: record.states[0]!, transition, cause })
    record.states = activeStates(snapshot)
    record.followLayers(snapshot, event)
    this.timeline.update(record, snapshot, event, Date.now())
  }

  private takeSnapshot(record: ActorRecord, snapshot: AnyMachineSnapshot, event: AnyEventObject): void {
    const now = Date.now()
    record.snapshot = snapshot
    if (snapshot.value !== undefined) record.states = activeStates(snapshot)
    this.noteCall(record, event)
    this.log.add(record, event, now)
    this.script.add(record, event)
    const ways = waysOf(record.steps)
    if (ways.length) record.ways = [...record.ways, ...ways].slice(-MAX_WAYS)
    record.steps = []
    this.noteLife(record, event, now)
    this.network.keepOffline(record)
  }

  private noteCall(record: ActorRecord, { type, args }: AnyEventObject): void {
    if (record.isDetached) {
      if (record === this.lastCalled) this.lastCalled = undefined
    } else if ((type === 'run' || (type === 'setArgs' && args)) && !this.hasCallInTick) {
      this.lastCalled = record
      this.hasCallInTick = true
      void Promise.resolve().then(() => (this.hasCallInTick = false))
    }
  }

  private noteLife(record: ActorRecord, event: AnyEventObject, now: number): void {
    const hasChanged = record.hasEnded !== record.isGone
    if (hasChanged) record.goneAt = record.isGone ? undefined : now
    this.timeline.update(record, record.snapshot, event, now)
    if (!hasChanged) return
    if (record === this.lastCalled) this.lastCalled = undefined
    if (record.isGone) this.gone.add(record)
    else this.gone.delete(record)
    for (const child of record.children) this.noteLife(child, event, now)
    this.sweep()
  }

  private sweep(): void {
    for (const record of this.gone) {
      const left = record.goneAt! + GONE_FOR - Date.now()
      if (left > 0 && this.gone.size <= MAX_GONE) {
        this.sweepTimer ??= setTimeout(() => {
          this.sweepTimer = undefined
          this.sweep()
          this.notify()
        }, left)
        return
      }
      this.forget(record)
    }
  }

  private keepUnowned(record: ActorRecord): void {
    this.unowned.delete(record)
    this.unowned.add(record)
    for (const oldest of this.unowned) {
      if (this.unowned.size <= MAX_UNOWNED) break
      if (!oldest.request?.run) this.forget(oldest)
    }
  }

  private forget(record: ActorRecord): void {
    if (record === this.lastCalled) this.lastCalled = undefined
    this.gone.delete(record)
    this.unowned.delete(record)
    this.records.delete(record.actor.sessionId)
    record.parent?.children.delete(record)
    this.log.forget(record)
    this.script.cues.forget(record)
    this.timeline.bars.forget(record)
  }

  /** However busy the app is, the panel renders at most once in `NOTIFY_GAP`, and never inside a transition. */
  private notify(): void {
    if (!this.listeners.size) return void this.version++
    this.notifyTimer ??= setTimeout(() => {
      this.notifyTimer = undefined
      this.version++
      this.listeners.forEach((listener) => listener())
    }, NOTIFY_GAP)
  }
}
