import { useContext, useDebugValue, useEffect, useInsertionEffect, useMemo, useReducer, useState } from 'react'
import { ScopeContext } from '../../hooks/ScopeContext'
import { rejectOption } from '../../policies/checkAmount'
import { CallSite, type View } from './CallSite'
import { checkChartOptions } from './chartOptions'
import { Lifecycle } from './Lifecycle'
import { init, neverSettle, reducer } from './reducer'
import type { AbstractState, AsyncAction, AsyncOptions, AsyncProps, AsyncState, PromiseFn } from './types'
import type { ReducerAsyncState, ReducerBaseState } from './types'

/**
 * React Async's `useAsync`, on the request chart.
 *
 * @example
 * const { data, isPending } = useAsync({ promiseFn: loadUser, id, watch: id, asyncOptions: { retry: 2 } })
 */
export function useAsync<T>(options: AsyncOptions<T>): AsyncState<T>
/**
 * The same, with `promiseFn` first.
 *
 * @example
 * const { data } = useAsync(loadUser, { id, watch: id })
 */
export function useAsync<T>(promiseFn: PromiseFn<T>, options?: AsyncOptions<T>): AsyncState<T>
export function useAsync<T>(first: AsyncOptions<T> | PromiseFn<T>, rest?: AsyncOptions<T>): AsyncState<T> {
  const options = typeof first === 'function' ? { ...rest, promiseFn: first as PromiseFn<T> } : first
  if (!options) rejectOption('options', 'an object, or a promiseFn', options)
  return useCallSite(options, false)
}

type Actions<T> = Omit<AbstractState<T>, keyof ReducerBaseState<T>>

/** What `useAsync` and `<Async>` are made of. The state lives in React, because the `reducer` option owns it. */
export function useCallSite<T>(props: AsyncProps<T>, isComponent: boolean): AsyncState<T> {
  checkChartOptions(props.asyncOptions)
  const scope = useContext(ScopeContext)
  const reduce = (state: ReducerAsyncState<T>, action: AsyncAction<T>): ReducerAsyncState<T> =>
    props.reducer ? props.reducer(state, action, reducer) : reducer(state, action)
  const [state, dispatch] = useReducer(reduce, props, init<T>)
  const afterRender = useAfterRender()
  const [{ site, lifecycle, actions }] = useState(() => {
    const view: View<T> = { isComponent, afterRender, dispatch: (action) => dispatch(action) }
    const site = new CallSite(props, scope, view)
    const lifecycle = new Lifecycle(site)
    return { site, lifecycle, actions: createActions(site, lifecycle, view) }
  })

  useInsertionEffect(() => {
    site.scope = scope
    lifecycle.commit({ props, state })
  })
  useInsertionEffect(() => lifecycle.insert(), [lifecycle])
  useEffect(() => lifecycle.connect(), [lifecycle])
  useEffect(() => lifecycle.sync())

  useDebugValue(state, ({ counter, status }) => [props.debugLabel, status, `run ${counter}`].filter(Boolean).join(', '))
  const result = useMemo(() => ({ ...state, ...actions }), [state, actions])
  // The first render has to commit, or no run would start.
  if (props.suspense && state.isPending && state.promise !== neverSettle) throw state.promise
  return result
}

function createActions<T>(site: CallSite<T>, lifecycle: Lifecycle<T>, view: View<T>): Actions<T> {
  function act<R>(action: () => R, callback?: () => void): R | undefined {
    if (lifecycle.hasLeft) return
    lifecycle.sync()
    const result = action()
    if (typeof callback === 'function') view.afterRender(callback)
    return result
  }
  return {
    run(...args: unknown[]) {
      const promise = act(() => site.run(args))
      // Only in `<Async>` does React Async return this, and it resolves with a failure too.
      return view.isComponent ? promise?.catch((error: unknown) => error) : undefined
    },
    reload: () => act(() => site.reload()),
    cancel: () => act(() => site.cancel()),
    setData: (data, callback) => (act(() => site.setData(data), callback), data),
    setError: (error, callback) => (act(() => site.setError(error), callback), error),
  }
}

let lastTicket = 0

/** Returns a function that calls its callback once the state updates made so far have rendered. */
function useAfterRender(): (callback: () => void) => void {
  const [waiting] = useState(() => new Map<number, () => void>())
  const [rendered, setRendered] = useState(0)
  useEffect(() => {
    for (const [ticket, callback] of waiting) if (ticket <= rendered && waiting.delete(ticket)) callback()
  }, [waiting, rendered])
  return (callback) => {
    waiting.set(++lastTicket, callback)
    setRendered(lastTicket)
  }
}
