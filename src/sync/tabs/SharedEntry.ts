import { stringify } from 'devalue'
import type { ChangeLog } from '../../cache/ChangeLog'
import type { Entry } from '../../cache/Entry'
import { idOf } from '../../cache/key'
import { toSaved } from '../../cache/storage/format'
import { holdsReads } from '../../machines/layer/layers'
import type { Call } from '../../machines/request/context'
import type { Attempt } from '../../machines/request/effects/Attempt'
import type { Freshness } from '../../policies/freshness'
import { isEqual } from '../../policies/isEqual'
import type { Channel, DataMessage } from './Channel'
import { startShare, type ShareActor } from './startShare'
import { compare, STEP, type Version } from './versions'

/** What a shared entry needs of its tab. */
export interface Tab {
  readonly channel: Channel
  readonly locks: LockManager
  /** When each key was last invalidated, and last removed, in any tab. */
  readonly changes: Record<'invalidate' | 'remove', ChangeLog>
  /** Whether another tab may have had data for this key before this one opened. It says so once. */
  mayBeElsewhere(entry: Entry): boolean
  onCannotTravel(entry: Entry, error: unknown): void
}

/** One entry, as the tabs share it: the version of its data, and the attempt that any tab's request may answer. */
export class SharedEntry {
  version: Version
  /** When the app last asked for a reload. No request that began before can answer that. */
  reloadedAt = 0
  /** What the other tabs know of already, and what is coming in from one of them. Neither is sent to them. */
  #seen: Freshness
  #taking?: DataMessage
  /** `load` makes this tab's own request. */
  #pending?: { readonly attempt: Attempt; readonly load: () => void }
  /** This tab's last request, until its run ends. */
  #request?: { readonly at: number; readonly wasInvalidated?: boolean }
  /** Data that may or may not contain a pending write, and so waits until all have settled. */
  #postponed?: DataMessage
  #actor?: ShareActor
  readonly #entry: Entry
  readonly #tab: Tab

  constructor(entry: Entry, tab: Tab, seen: Freshness) {
    this.#entry = entry
    this.#tab = tab
    const { updatedAt: at = 0 } = (this.#seen = seen)
    this.version = { at, upTo: at }
  }

  /** When the request that this tab has under way began. */
  get requestedAt(): number | undefined {
    return this.#entry.handle?.getState().phase === 'running' ? this.#request?.at : undefined
  }

  /** Resolves when it is this tab's turn to call the task, and never if another tab's result comes first. */
  awaitTurn(attempt: Attempt): Promise<void> {
    const entry = this.#entry
    const tab = this.#tab
    const { channel } = tab
    const { name, hash, environment } = entry
    const actor = (this.#actor ??= startShare(tab.locks, `${channel.name}/${idOf(entry)}`, environment, {
      ask: () => channel.post({ type: 'ask', name, hash, hasData: entry.freshness.hasData }),
      answer: () => channel.post({ type: 'busy', name, hash }),
      load: () => this.#pending?.load(),
    }))
    const isPatient = entry.freshness.hasData
      ? !!entry.context?.run?.isPoll && !environment.isVisible()
      : tab.mayBeElsewhere(entry)
    this.#endAttempt()
    this.#request = undefined
    attempt.signal.addEventListener('abort', () => this.#endAttempt())
    return new Promise((load) => {
      this.#pending = { attempt, load }
      actor.send({ type: 'attempt.start', isPatient })
    })
  }

  /** This tab calls the task, and the result of that run will be as old as this moment. */
  onRequest(call: Call, at: number = this.#tab.channel.tick()): void {
    const request = (this.#request = { at, wasInvalidated: this.#entry.freshness.isInvalidated })
    const end = (): unknown => this.#request === request && !(this.#request = undefined)
    // A tab that reloads because it was told to must not tell the others to, or they would take turns for ever.
    const resolve = (): unknown => end() && this.#publish(at, at, true, request.wasInvalidated)
    ;(call.waiters ??= []).push({ resolve, reject: end })
  }

  /** Sends whatever has happened to the data in this tab, other than a load. */
  onChange(): void {
    const entry = this.#entry
    const seen = this.#seen
    const taking = this.#taking
    const postponed = this.#postponed
    const { hasData, confirmed, changedAt, restoredAt, updatedAt = 0 } = (this.#seen = entry.freshness)
    const isOwn = !taking || !isEqual(confirmed, taking.data)
    const isChanged = isOwn && (!seen.hasData || confirmed !== seen.confirmed)
    const { channel } = this.#tab
    if (hasData && !entry.isStreaming()) {
      if (changedAt !== seen.changedAt && changedAt !== undefined) this.#publish(channel.tick(), 0, true)
      else if (isChanged && restoredAt !== seen.restoredAt) this.#publish(updatedAt, 0, false, true)
      else if (isChanged) this.#publish(this.version.at + STEP, channel.tick())
    }
    this.#endAttempt()
    if (!postponed || holdsReads(entry.context?.layers ?? [])) return
    this.#postponed = undefined
    // The chart is still in the step that settled the last layer.
    void Promise.resolve().then(() => this.receive(postponed))
  }

  onAsk(hasData: boolean): void {
    this.#actor?.send({ type: 'tab.ask' })
    if (!hasData) this.#post()
  }

  onBusy(): void {
    this.#actor?.send({ type: 'tab.answer' })
  }

  receive(message: DataMessage): void {
    const { version, requestedAt = Infinity } = this
    const entry = this.#entry
    const { changes } = this.#tab
    const { hasData, confirmed } = entry.freshness
    this.onBusy()
    const removedAt = changes.remove.at(entry)
    if (message.upTo <= removedAt || entry.isStreaming()) return
    if (holdsReads(entry.context?.layers ?? [])) {
      if (!this.#postponed || compare(message, this.#postponed) !== 'older') this.#postponed = message
      return
    }
    const order = hasData ? compare(message, version) : 'newer'
    if (order === 'older') return void this.#post()
    // An edit of data that has been removed since still shows that the server has changed.
    if (message.at > removedAt && (order === 'newer' || isSame(confirmed, message.data))) {
      const at = hasData ? Math.max(message.at, version.at) : message.at
      this.version = { at, upTo: Math.max(message.upTo, hasData ? version.upTo : at) }
      // Unless it has answered the attempt, it must not be replaced by the result of an earlier request.
      if (this.#take(message) || requestedAt > message.upTo) return
    }
    // Only the server can say what came of both.
    changes.invalidate.add(entry, Math.max(message.upTo, version.upTo))
    entry.onInvalidate()
  }

  /** From now on the tab works alone. */
  stop(): void {
    this.#pending?.load()
    this.#actor?.send({ type: 'attempt.end' })
    this.#pending = this.#postponed = undefined
  }

  /** Returns whether the data has answered an attempt. */
  #take(message: DataMessage): boolean {
    const entry = this.#entry
    const { at, isWhole } = message
    const { hasData, changedAt } = entry.freshness
    const isInvalidated = !!message.isStale || at < this.#tab.changes.invalidate.at(entry)
    // The next poll is counted from the last load in any tab.
    const known = { isInvalidated, ...(isWhole && { finishedAt: entry.environment.now() }) }
    const offer = (): void => {
      this.#taking = message
      entry.offer({ ...message, known })
      this.#taking = undefined
    }
    offer()
    const { confirmed } = entry.freshness
    // Any event starts a poll that is overdue, so the offer itself may have begun the attempt.
    const attempt = this.#pending?.attempt
    const isAnswer = !isInvalidated && at > this.reloadedAt && (isWhole || (!hasData && entry.isFresh()))
    if (!isAnswer || !attempt?.isLive) return false
    this.#request = undefined
    attempt.report({ type: 'attempt.resolve', value: confirmed })
    // That has dated it now. A callback may have changed it since.
    const after = entry.freshness
    if (after.confirmed === confirmed && after.changedAt === changedAt && !after.isInvalidated) offer()
    return true
  }

  /** `isQuiet`: if the data cannot travel, the other tabs have no reason to load it again. */
  #publish(at: number, upTo: number, isWhole?: boolean, isQuiet?: boolean): void {
    const { name, hash, freshness } = this.#entry
    this.#seen = freshness
    this.version = { at, upTo: (upTo = Math.max(at, upTo)) }
    if (this.#post(isWhole) === false && !isQuiet) this.#tab.channel.post({ type: 'invalidate', name, hash, at: upTo })
  }

  /** Returns `false` if the data cannot travel. */
  #post(isWhole?: boolean): false | void {
    const saved = !this.#entry.isStreaming() && toSaved(this.#entry)
    try {
      if (saved) this.#tab.channel.post({ ...saved, ...this.version, type: 'data', isWhole })
    } catch (error) {
      this.#tab.onCannotTravel(this.#entry, error)
      return false
    }
  }

  /** A stream may never end, so it keeps no other tab waiting: each opens its own. */
  #endAttempt(): void {
    if (!this.#pending || (this.#pending.attempt.isLive && !this.#entry.isStreaming())) return
    this.#pending = undefined
    this.#actor?.send({ type: 'attempt.end' })
  }
}

/** `isEqual` takes a copy of binary data, or of a pattern, for something else. */
function isSame(ours: unknown, theirs: unknown): boolean {
  try {
    return isEqual(ours, theirs) || stringify(ours) === stringify(theirs)
  } catch {
    return false
  }
}
