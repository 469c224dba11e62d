import { LoopError } from '../../errors/LoopError'
import { isEqual } from '../../policies/isEqual'

/** So many reloads in a row, each caused by the render of the one before, are a loop. */
const MAX_RELOADS = 25
/** So many calls in a row from `onReject`, or so many equal ones from the effects of one render after another. */
const MAX_CALLS = 40

/** Ends, with a `LoopError`, the three ways in which a call site can start itself for ever. */
export class LoopGuard {
  #reloads = 0
  #callsFromOnReject = 0
  #callsFromEffects = 0
  #lastArgs?: unknown[]
  #isInEffects = false
  /** An effect of the last render has made a call. */
  #hasCalled = false
  readonly #fail: (error: LoopError) => void
  readonly #forceRender: () => void

  constructor(fail: (error: LoopError) => void, forceRender: () => void) {
    this.#fail = fail
    this.#forceRender = forceRender
  }

  /** Whether a render should reload. `cause` is the option that asks for that, if one does. */
  shouldReload(cause: string | undefined, isOwnRender: boolean): boolean {
    const wasLooping = this.#reloads >= MAX_RELOADS
    this.#reloads = cause && isOwnRender ? this.#reloads + 1 : 0
    if (this.#reloads === MAX_RELOADS) {
      const remedy = 'Define it outside the component, or keep it stable with useCallback or useMemo.'
      this.#stop(`"${cause}" asks for a reload on every render`, remedy)
    }
    // If the value held still while the error rendered, its changes were real after all.
    return this.#reloads < MAX_RELOADS && (!!cause || wasLooping)
  }

  /** Whether a call of `run` or `reload` may go ahead. */
  allowsCall(args: unknown[], isFromOnReject: boolean): boolean {
    this.#callsFromOnReject = isFromOnReject ? this.#callsFromOnReject + 1 : 0
    if (this.#callsFromOnReject === MAX_CALLS)
      this.#stop('"onReject" starts a run each time', 'Use asyncOptions.retry.')
    if (isFromOnReject) return this.#callsFromOnReject < MAX_CALLS

    if (!this.#isInEffects) {
      this.#callsFromEffects = 0
    } else if (!this.#hasCalled) {
      this.#hasCalled = true
      this.#callsFromEffects = isEqual(args, this.#lastArgs) ? this.#callsFromEffects + 1 : 0
      this.#lastArgs = args
      if (this.#callsFromEffects === MAX_CALLS) this.#stop('An effect starts a run on every render', 'Check its deps.')
    }
    return this.#callsFromEffects < MAX_CALLS
  }

  /** The effects of a render are about to run, those of the children included. */
  beforeEffects(): void {
    if (!this.#hasCalled) this.#callsFromEffects = 0
    this.#hasCalled = false
    this.#isInEffects = true
    void Promise.resolve().then(() => (this.#isInEffects = false))
    // A test can click after each render, with no microtask between. Only an effect also follows a render of ours.
    if (this.#callsFromEffects === MAX_CALLS / 2) this.#forceRender()
  }

  #stop(cause: string, remedy: string): void {
    this.#fail(new LoopError(`${cause}, so it would run forever. ${remedy}`))
  }
}
