import type { AsyncState } from '../machines/request/state'
import { idleState } from '../machines/request/toState'

type State = AsyncState<unknown>

export { idleState }

/** `state`, as it will be once it has been given `data`. */
export function withData(state: State, data: unknown): State {
  return { ...state, status: 'success', data, error: undefined, lastError: undefined, isLoading: false }
}

/** `state`, as it will be once a load has started. */
export function withLoad(state: State): State {
  const isLoading = state.status !== 'success'
  const status = isLoading ? 'pending' : 'success'
  return { ...state, status, phase: 'running', error: undefined, nextRunAt: undefined, isFetching: true, isLoading }
}

/** The state of a key that has no entry yet, and is about to be loaded. */
export const firstLoadState: State = /* @__PURE__ */ withLoad(idleState)
