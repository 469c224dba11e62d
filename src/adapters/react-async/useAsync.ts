import { useContext, useDebugValue, useEffect, useImperativeHandle, useInsertionEffect } from 'react'
import { useMemo, useReducer, useState, type Ref } from 'react'
import { ScopeContext } from '../../hooks/ScopeContext'
import { rejectOption } from '../../policies/checkAmount'
import { CallSite, type View } from './CallSite'
import { checkChartOptions } from './chartOptions'
import { Lifecycle } from './Lifecycle'
import { LoopGuard } from './LoopGuard'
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
  return useCallSite(options)
}

type Actions<T> = Omit<AbstractState<T>, keyof ReducerBaseState<T>>

/** How a call site differs from a plain `useAsync`. */
interface Variant {
  isComponent?: boolean
  ref?: Ref<unknown>
  repeatsRun?: boolean
}

/** What `useAsync` and `<Async>` are made of. The state lives in React, because the `reducer` option owns it. */
export function useCallSite<T>(props: AsyncProps<T>, variant: Variant = {}): AsyncState<T> {
  const { isComponent = false, ref, repeatsRun = true } = variant
  checkChartOptions(props.asyncOptions)
  const scope = useContext(ScopeContext)
  const reduce = (state: ReducerAsyncState<T>, action: AsyncAction<T> | 'forget'): ReducerAsyncState<T> => {
    // An app's reducer knows no such action, and might keep the last user's data.
    if (action === 'forget') return init({ ...props, initialValue: undefined })
    return props.reducer ? props.reducer(state, action, reducer) : reducer(state, action)
  }
  const [state, dispatch] = useReducer(reduce, props, init<T>)
  const [afterRender, callBack] = useAfterRender()
  const [{ site, loops, lifecycle, actions }] = useState(() => {
    const forget = (): void => {
      dispatch('forget')
      lifecycle.loadAfterCommit()
    }
    const view: View<T> = { isComponent, afterRender, forget, dispatch: (action) => dispatch(action) }
    const site = new CallSite(props, scope, view)
    const loops = new LoopGuard(
      (error) => site.setError(error),
      () => afterRender(() => {}),
    )
    const lifecycle: Lifecycle<T> = new Lifecycle(site, loops)
    return { site, loops, lifecycle, actions: createActions(site, lifecycle, loops, view) }
  })

  useInsertionEffect(() => {
    site.scope = scope
    site.repeatsRun = repeatsRun
    lifecycle.commit({ props, state })
  })
  useInsertionEffect(() => lifecycle.insert(), [lifecycle])
  useEffect(() => lifecycle.connect(), [lifecycle])
  useEffect(() => {
    lifecycle.sync()
    // React runs all the cleanups of a commit before any of its effects.
    return () => loops.beforeEffects()
  })

  useDebugValue(state, ({ counter, status }) => [props.debugLabel, status, `run ${counter}`].filter(Boolean).join(', '))
  const result = useMemo(() => ({ ...state, ...actions }), [state, actions])
  useImperativeHandle(ref, () => ({ props, state: result, ...actions }))
  // As a class's `setState` does, this calls back among the layout effects. `useLayoutEffect` warns on React 18's server.
  useImperativeHandle(ignore, callBack)
  // The first render has to commit, or no run would start.
  if (props.suspense && state.isPending && state.promise !== neverSettle) throw state.promise
  return result
}

function ignore(): void {}

function createActions<T>(site: CallSite<T>, lifecycle: Lifecycle<T>, loops: LoopGuard, view: View<T>): Actions<T> {
  function act<R>(action: () => R, callback?: () => void): R | undefined {
    if (lifecycle.hasLeft) return
    lifecycle.sync()
    const result = action()
    if (typeof callback === 'function') view.afterRender(callback)
    return result
  }
  return {
    run(...args: unknown[]) {
      const promise = act(() => (loops.allowsCall(args, site.isRejecting) ? site.run(args) : undefined))
      // Only in `<Async>` does React Async return this, and it resolves with a failure too.
      return view.isComponent ? promise?.catch((error: unknown) => error) : undefined
    },
    reload: () => act(() => (loops.allowsCall([], site.isRejecting) ? site.reload() : undefined)),
    cancel: () => act(() => site.cancel()),
    setData: (data, callback) => (act(() => site.setData(data), callback), data),
    setError: (error, callback) => (act(() => site.setError(error), callback), error),
  }
}

/** Gives a function that queues a callback, and one that calls those whose state updates this render shows. */
function useAfterRender(): [afterRender: (callback: () => void) => void, callBack: () => void] {
  const [rendered, setRendered] = useState(0)
  const [queue] = useState(() => {
    const waiting = new Map<number, () => void>()
    let lastId = 0
    return {
      add(callback: () => void): void {
        waiting.set(++lastId, callback)
        setRendered(lastId)
      },
      callUpTo(last: number): void {
        for (const [id, callback] of waiting) if (id <= last && waiting.delete(id)) callback()
      },
    }
  })
  return [queue.add, () => queue.callUpTo(rendered)]
}
