import type { AsyncAction } from './stateTypes'

/**
 * Wraps `dispatch`, so that a `start` action also starts its run.
 *
 * @example
 * const dispatch = dispatchMiddleware(store.dispatch)
 */
export function dispatchMiddleware<T>(
  dispatch: (action: AsyncAction<T>, ...rest: never[]) => void,
): (action: AsyncAction<T>, ...rest: unknown[]) => void {
  return (action, ...rest) => {
    dispatch(action, ...(rest as never[]))
    const start = action.type === 'start' && action.payload
    if (typeof start === 'function') void start()
  }
}
