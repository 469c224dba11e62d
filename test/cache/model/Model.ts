import { KEYS, type Data, type Key } from './Server'

/** How long a failure may keep a new watcher from loading. */
export const FAILURE_PAUSE = 5000
/** A payload's time counts as agreeing with the browser's clock if it is this near, which errs on the cache's side. */
const CLOCK_TOLERANCE = 10_000

/** When the cache was told of something. */
interface Moment {
  /** By the browser's clock. */
  time: number
  jumps: number
  visit: number
}

/** The dehydrated text of one record. */
export interface Payload {
  name: string
  text: string
  data: Data
  /** By the server's clock. */
  time: number
}

/** What the docs promise of one key. */
class Promises {
  /** The changes that the cache has been told of, and so must hold at rest. */
  readonly known = new Map<number, Moment & { onlyWhileWatched?: boolean }>()
  /** Nothing need load by itself after a cancellation, or after a failure. */
  isCancelled = false
  failure?: Moment
  isPollingCancelled = false
  isPollingStoppedByHook = false
  /** React does not say when it drops a render that suspended, so such a load may go on with no hook. */
  hasSuspended = false

  get mayStall(): boolean {
    return this.isCancelled || !!this.failure
  }

  get mayStopPolling(): boolean {
    return this.isPollingCancelled || this.isPollingStoppedByHook
  }
}

const promiseNothing = () => Object.fromEntries(KEYS.map((key) => [key, new Promises()])) as Record<Key, Promises>

/** The reference. It holds no data and predicts no request: it knows only what the cache may no longer get wrong. */
export class Model {
  of = promiseNothing()
  clears = 0
  jumps = 0
  visit = 0
  private cleared?: Moment
  /** Each text that the cache was given in this visit, with the number of clears at the first time. */
  private readonly given = new Map<string, number>()
  /** Payloads from before the last clear that the app has handed in since. They may show until a read settles it. */
  private handedBack: Data[] = []

  private get now(): Moment {
    return { time: Date.now(), jumps: this.jumps, visit: this.visit }
  }

  /** By a `set`, a confirmed patch or an invalidation. */
  learn(key: Key, changes: number[], onlyWhileWatched = false): void {
    const { known } = this.of[key]
    for (const change of changes) {
      if (known.get(change)?.onlyWhileWatched ?? true) known.set(change, { ...this.now, onlyWhileWatched })
    }
  }

  invalidate({ key, changes }: Data): void {
    this.learn(key, changes)
    this.load(key)
  }

  load(key: Key): void {
    Object.assign(this.of[key], { isCancelled: false, isPollingCancelled: false, failure: undefined })
  }

  fail(key: Key): void {
    this.of[key].failure = this.now
  }

  cancel(key: Key, by: 'cache' | 'hook'): void {
    this.of[key].isCancelled = true
    this.of[key][by === 'cache' ? 'isPollingCancelled' : 'isPollingStoppedByHook'] = true
  }

  reload(key: Key): void {
    this.of[key].isPollingStoppedByHook = false
    this.load(key)
  }

  watch(key: Key, { polls, suspends }: { polls: boolean; suspends: boolean }): void {
    const promises = this.of[key]
    const { failure, hasSuspended } = promises
    promises.isCancelled = false
    if (polls) promises.isPollingCancelled = false
    const isOld = failure?.jumps === this.jumps && Date.now() - failure.time > FAILURE_PAUSE
    // A failure that a render waited for may be thrown again until its key is invalidated.
    if (isOld && !(suspends && hasSuspended)) promises.failure = undefined
  }

  /** What only a payload has told goes with the entry, which may now be evicted. */
  unwatch(key: Key): void {
    const { known } = this.of[key]
    for (const [change, { onlyWhileWatched }] of known) if (onlyWhileWatched) known.delete(change)
  }

  /** A render that has suspended still watches the key that it last showed, so that is kept in mind. */
  clear(isAnySuspending: boolean): void {
    const before = this.of
    this.of = promiseNothing()
    for (const key of KEYS) this.of[key].hasSuspended = isAnySuspending && before[key].hasSuspended
    this.clears++
    this.cleared = this.now
    this.handedBack = []
  }

  reopen(): void {
    this.visit++
    this.given.clear()
    for (const key of KEYS) {
      this.unwatch(key)
      this.of[key] = Object.assign(new Promises(), { known: this.of[key].known })
    }
  }

  /**
   * Whether a payload is out of date in a way that no cache could see: it lacks what only an earlier visit was told,
   * or a wrong clock makes it look both current and later than what it lacks.
   */
  isDeceivedBy({ data, time }: Payload): boolean {
    const lacks = [...this.of[data.key].known].filter(([change]) => !data.changes.includes(change))
    const missed = data.clears < this.clears ? [this.cleared!] : lacks.map(([, moment]) => moment)
    const looksCurrent = Math.abs(time - Date.now()) <= CLOCK_TOLERANCE
    return missed.some(
      (moment) => moment.visit < this.visit || (looksCurrent && (time >= moment.time || moment.jumps < this.jumps)),
    )
  }

  /** `meetsData` says that a hook shows the key's data, with no load under way. */
  hydrate({ text, data }: Payload, by: 'function' | 'component' | 'discarded', meetsData: boolean): void {
    const givenAt = this.given.get(text)
    const isRefused = by !== 'function' && givenAt !== undefined && givenAt < this.clears
    if (data.clears < this.clears && !isRefused) this.handedBack.push(data)
    if (by === 'discarded' || givenAt !== undefined) return
    if (by === 'component') this.given.set(text, this.clears)
    if (meetsData && data.clears === this.clears) this.learn(data.key, data.changes, true)
  }

  wasHandedBack({ key, user, clears }: Data): boolean {
    return this.handedBack.some((data) => data.key === key && data.user === user && data.clears === clears)
  }
}
