import { createActor, type ActorRef, type AnyActorRef, type AnyMachineSnapshot } from 'xstate'
import type { Environment } from '../environment/Environment'
import { spinnerMachine, type SpinnerContext, type SpinnerEvent } from '../machines/spinner/spinnerMachine'
import type { AsyncState } from '../machines/request/state'

/** The options that shape `isLoading`. */
export interface SpinnerOptions {
  loadingDelay?: number
  minLoading?: number
}

/** Runs the spinner's chart for one call site. It is made only when an option asks for it. */
export class Spinner {
  readonly #actor: ActorRef<AnyMachineSnapshot, SpinnerEvent>

  constructor(clock: Environment, onChange: () => void, parent?: AnyActorRef) {
    this.#actor = createActor(spinnerMachine, { id: 'spinner', clock, parent }).start()
    this.#actor.subscribe(onChange)
  }

  /** The name of its chart's state. */
  get value(): unknown {
    return this.#actor.getSnapshot().value
  }

  update(isPending: boolean, { loadingDelay = 0, minLoading = 0 }: SpinnerOptions): void {
    if (isPending !== (this.#actor.getSnapshot().context as SpinnerContext).isPending)
      this.#actor.send({ type: 'status', isPending, loadingDelay, minLoading })
  }

  /** Ends any wait, for an owner that has gone. */
  hide(): void {
    if (this.value !== 'hidden') this.#actor.send({ type: 'hide' })
  }
}

/** `state`, with `isLoading` as the spinner's timing has it. */
export function withSpinner<S extends AsyncState<unknown>>(state: S, options: SpinnerOptions, spinner?: Spinner): S {
  const isLoading =
    spinner?.value === 'held' || (state.status === 'pending' && (!options.loadingDelay || spinner?.value === 'shown'))
  return isLoading === state.isLoading ? state : { ...state, isLoading }
}
