import { explain } from '../../errors/explain'
import { LoopError } from '../../errors/LoopError'
import { isEqual } from '../../policies/isEqual'

/** After so many own renders in a row that were each followed by a call, the test begins. */
const SUSPECT_RENDERS = 20
/** An effect with no deps passes that test, and is known by its equal calls. React itself gives up at 50. */
const MAX_RENDERS = 40

/**
 * Finds an effect that makes a call whenever the result is new, so that each call brings the next.
 *
 * Honest calls can follow each render too, so it tests a suspect with two more renders. The first gets the old result
 * again: a call then has another cause. The second gets a new result that shows the same: a call then has none.
 */
export class CallLoop {
  /** `suspect` and `shownSame` come before those two renders; `shownCopy` comes after them. */
  step: 'counting' | 'suspect' | 'shownSame' | 'shownCopy' = 'counting'
  error: LoopError | undefined
  /** The effects of the render that showed the error are running. */
  isRefusing = false
  #renders = 0
  #hasCalled = false
  #args: unknown

  /** Notes a call. If there is an `error` then, it must not be made. */
  onCall(args: unknown[]): void {
    const { step } = this
    const renders = this.#renders
    const hasCalled = this.#hasCalled
    const isRepeat = renders >= SUSPECT_RENDERS && isEqual(args, this.#args)
    this.error = undefined
    this.#hasCalled = true
    if (hasCalled) return
    this.#args = args
    if (step === 'shownCopy' || (isRepeat && renders >= MAX_RENDERS)) {
      this.error = new LoopError(explain('Looping effect'))
      this.isRefusing = true
    }
    if (this.error || (renders > SUSPECT_RENDERS && !isRepeat)) this.#renders = 0
    this.step = renders === SUSPECT_RENDERS ? 'suspect' : 'counting'
  }

  onOwnRender(): void {
    const { step } = this
    this.step = step === 'suspect' ? 'shownSame' : step === 'shownSame' ? 'shownCopy' : 'counting'
    this.#renders = this.#hasCalled ? this.#renders + 1 : 0
    this.#hasCalled = false
    this.isRefusing = !!this.error
  }
}
