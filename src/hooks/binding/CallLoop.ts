import { explain } from '../../errors/explain'
import { LoopError } from '../../errors/LoopError'
import { isEqual } from '../../policies/isEqual'
import type { GuardedSite, LoopGuard } from './observer'

/** After so many own renders in a row that were each followed by a call, the test begins. */
const SUSPECT_RENDERS = 20
/** An effect with no deps passes that test, and is known by its equal calls. React itself gives up at 50. */
const MAX_RENDERS = 40

const CALLS = /^(run|reload)(Async|With)?$/

/**
 * Finds an effect that makes a call whenever the result is new, so that each call brings the next.
 *
 * Honest calls can follow each render too, so it tests a suspect with two more renders. The first gets the old result
 * again: a call then has another cause. The second gets a new result that shows the same: a call then has none.
 */
class CallLoop implements LoopGuard {
  /** `suspect` and `shownSame` come before those two renders; `shownCopy` comes after them. */
  #step: 'counting' | 'suspect' | 'shownSame' | 'shownCopy' = 'counting'
  #error: LoopError | undefined
  /** The effects of the render that showed the error are running. */
  #isRefusing = false
  #renders = 0
  #hasCalled = false
  #args: unknown
  readonly #site: GuardedSite

  constructor(site: GuardedSite) {
    this.#site = site
  }

  get needsSync(): boolean {
    return !!this.#error || this.#step !== 'counting'
  }

  guard(name: string, args: unknown[], act: () => unknown): unknown {
    if (!CALLS.test(name)) return act()
    if (!this.#isRefusing) {
      const callArgs = name.startsWith('run') ? args.slice(+(name === 'runWith')) : []
      this.#count(callArgs)
      if (this.#error) this.#site.observer.stopLoop(this.#error, callArgs)
      if (this.#error || this.#step === 'suspect') this.#site.forceRender()
    }
    if (!this.#error) return act()
    return name.endsWith('Async') ? Promise.reject(this.#error) : undefined
  }

  show<State>(tracker: { showAgain(isNew: boolean): State | undefined }): State | undefined {
    const step = this.#step
    return step === 'suspect' || step === 'shownSame' ? tracker.showAgain(step === 'shownSame') : undefined
  }

  onOwnRender(): void {
    const step = this.#step
    this.#step = step === 'suspect' ? 'shownSame' : step === 'shownSame' ? 'shownCopy' : 'counting'
    this.#renders = this.#hasCalled ? this.#renders + 1 : 0
    this.#hasCalled = false
    this.#isRefusing = !!this.#error
  }

  afterCommit(): boolean {
    if (this.#error) void Promise.resolve().then(() => (this.#isRefusing = false))
    return this.#step !== 'counting'
  }

  /** If there is an error after this, the call must not be made. */
  #count(args: unknown[]): void {
    const renders = this.#renders
    const hasCalled = this.#hasCalled
    const isRepeat = renders >= SUSPECT_RENDERS && isEqual(args, this.#args)
    this.#error = undefined
    this.#hasCalled = true
    if (hasCalled) return
    this.#args = args
    if (this.#step === 'shownCopy' || (isRepeat && renders >= MAX_RENDERS)) {
      this.#error = new LoopError(explain('Looping effect'))
      this.#isRefusing = true
    }
    if (this.#error || (renders > SUSPECT_RENDERS && !isRepeat)) this.#renders = 0
    this.#step = renders === SUSPECT_RENDERS ? 'suspect' : 'counting'
  }
}

export const createLoop = (site: GuardedSite): LoopGuard => new CallLoop(site)
