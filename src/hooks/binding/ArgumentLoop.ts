import { LoopError } from '../../errors/LoopError'
import type { Host } from './observer'

type Args = readonly unknown[]

/** Args that changed in this many of the hook's own renders are suspect. */
const SUSPECT_CHANGES = 3
/** So many signs of a loop convict them, and so many changes in a row without one clear them. */
const SIGNS = 5
/** A few extra runs may end by themselves, as when the data stays equal. */
const MIN_CHANGES = 20
/** Two readings of the clock in one render differ by at most this many ms. */
const CLOCK_SLACK = 2

/**
 * Watches args that change in one render after another, to find one that is new on every render.
 *
 * Real changes can come as fast, as when `onSuccess` turns the page. So React calls a suspect component twice with
 * the same props and state, and only a value that the render itself makes differs between the two. The time can be
 * the same in both, and is known by keeping pace with the clock.
 */
export class ArgumentLoop {
  /** While there is one, new args are not run. */
  error: LoopError | undefined
  #changes = 0
  #ownChanges = 0
  #signs = 0
  #changesSinceSign = 0
  /** The args of each time that React has called the component since the last commit. */
  #passes: Args[] = []
  #renderedAt = Date.now()
  #changedAt = this.#renderedAt
  readonly #host: Host
  readonly #indexOfChange: (before: Args, after: Args) => number

  constructor(host: Host, indexOfChange: (before: Args, after: Args) => number) {
    this.#host = host
    this.#indexOfChange = indexOfChange
  }

  onRender(args: Args, areNew: boolean): void {
    this.#renderedAt = Date.now()
    if (!areNew || this.#ownChanges < SUSPECT_CHANGES) return
    // A third pass is for a component that adjusts its own state during the first.
    const count = this.#passes.push(args)
    if (count === 1 || (count === 2 && this.#indexOfUnstable() >= 0)) this.#host.repeatRender()
  }

  /** Returns whether the args are still worth watching. */
  onCommit(before: Args, after: Args, isOwnRender: boolean, isFetching: boolean): boolean {
    const elapsed = this.#renderedAt - this.#changedAt
    const wasTested = this.#passes.length > 0
    let index = this.#indexOfUnstable()
    this.#passes = []
    // The time is the same for a millisecond, so equal args prove nothing that soon.
    if (before === after) return elapsed <= CLOCK_SLACK && (isFetching || !!this.error)

    if (wasTested && index < 0) {
      index = after.findIndex((arg, at) => keepsPace(before[at], arg, elapsed, this.#renderedAt))
      // A time that is kept in state will still be the same in a later render.
      if (index >= 0 && !this.error) setTimeout(() => this.#host.forceRender(), 2 * CLOCK_SLACK)
    }
    this.#changedAt = this.#renderedAt
    this.#changes++
    if (isOwnRender) this.#ownChanges++
    // Only somebody else's render can have mended the argument.
    if (this.error) return index >= 0 || isOwnRender
    if (index < 0) return !wasTested || ++this.#changesSinceSign < SIGNS
    this.#changesSinceSign = 0
    if (++this.#signs >= SIGNS && this.#changes >= MIN_CHANGES && isOwnRender) this.error = new LoopError(index)
    return true
  }

  #indexOfUnstable(): number {
    const [first, second] = this.#passes.slice(-2)
    return first && second ? this.#indexOfChange(first, second) : -1
  }
}

/** Whether a time in an argument has moved on by just as much as the clock. */
function keepsPace(before: unknown, after: unknown, elapsed: number, now: number): boolean {
  const earlier = timesIn(before, now)
  return timesIn(after, now).some((time, index) => {
    const step = time - (earlier[index] ?? NaN)
    return step > 0 && Math.abs(step - elapsed) <= CLOCK_SLACK
  })
}

/** Dates, and numbers that are large enough to be one, wherever they stand: in an object, or in a URL. */
function timesIn(value: unknown, now: number): number[] {
  try {
    const found = JSON.stringify(value).match(/\d{4}-[\d-]+T[\d:.]+Z|\d+/g) ?? []
    return found.map((text) => (text.endsWith('Z') ? Date.parse(text) : +text > now / 2 ? +text : NaN))
  } catch {
    return []
  }
}
