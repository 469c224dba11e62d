import { createContext, forwardRef, useContext, useMemo } from 'react'
import type { Component, ComponentClass, FC, ReactElement } from 'react'
import { IfFulfilled, IfInitial, IfPending, IfRejected, IfSettled } from './conditionals'
import type { FulfilledProps, InitialProps, PendingProps, RejectedProps, SettledProps } from './conditionals'
import type { AsyncProps, AsyncState } from './types'
import { useCallSite } from './useAsync'

/** What `createInstance` makes: an `<Async>` for data of type `T`. */
export type AsyncConstructor<T> = ComponentClass<AsyncProps<T>> & {
  Initial: FC<InitialProps<T>>
  Pending: FC<PendingProps<T>>
  Loading: FC<PendingProps<T>>
  Fulfilled: FC<FulfilledProps<T>>
  Resolved: FC<FulfilledProps<T>>
  Rejected: FC<RejectedProps<T>>
  Settled: FC<SettledProps<T>>
}

/** The type of `<Async>`, where each use has its own type of data. */
export type GenericAsync = {
  new <T>(props: AsyncProps<T>): Component<AsyncProps<T>, AsyncState<T>>
  Initial<T>(props: InitialProps<T>): ReactElement
  Pending<T>(props: PendingProps<T>): ReactElement
  Loading<T>(props: PendingProps<T>): ReactElement
  Fulfilled<T>(props: FulfilledProps<T>): ReactElement
  Resolved<T>(props: FulfilledProps<T>): ReactElement
  Rejected<T>(props: RejectedProps<T>): ReactElement
  Settled<T>(props: SettledProps<T>): ReactElement
}

/**
 * Makes an `<Async>` with default props and a context of its own, so that instances can nest.
 *
 * @example
 * const AsyncUser = createInstance({ promiseFn: loadUser }, 'AsyncUser')
 * <AsyncUser id={1}><AsyncUser.Fulfilled>{(user) => user.name}</AsyncUser.Fulfilled></AsyncUser>
 */
export function createInstance<T>(defaultOptions: AsyncProps<T> = {}, displayName = 'Async'): AsyncConstructor<T> {
  const StateContext = createContext<AsyncState<T> | undefined>(undefined)

  // Not a class, whatever its type says: a Suspense fallback calls `componentWillUnmount` on all that it covers.
  const Instance = forwardRef(function Instance(ownProps: AsyncProps<T>, ref) {
    const props = useMemo(() => withDefaultProps(defaultOptions, ownProps), [ownProps])
    const state = useCallSite(props, { isComponent: true, ref })
    const { children } = ownProps
    return (
      <StateContext.Provider value={state}>
        {typeof children === 'function' ? children(state) : children}
      </StateContext.Provider>
    )
  })

  function connect<Props>(name: string, Conditional: FC<Props & { state: AsyncState<T> }>): FC<Props> {
    function Connected(props: Props): ReactElement {
      const state = useContext(StateContext)
      if (!state) throw new Error(`<${displayName}.${name}> has no state to show. Render it inside <${displayName}>.`)
      return <Conditional {...props} state={state} />
    }
    Connected.displayName = `${displayName}.${name}`
    return Connected
  }

  const Pending = connect<PendingProps<T>>('Pending', IfPending)
  const Fulfilled = connect<FulfilledProps<T>>('Fulfilled', IfFulfilled)
  return Object.assign(Instance as unknown as ComponentClass<AsyncProps<T>>, {
    displayName,
    Initial: connect<InitialProps<T>>('Initial', IfInitial),
    Pending,
    Loading: Pending,
    Fulfilled,
    Resolved: Fulfilled,
    Rejected: connect<RejectedProps<T>>('Rejected', IfRejected),
    Settled: connect<SettledProps<T>>('Settled', IfSettled),
  })
}

/** The options that fall back to their default when they are falsy, as `onResolve={isOn && handle}` can be. */
const FUNCTIONS = ['promiseFn', 'deferFn', 'onResolve', 'onReject', 'onCancel', 'reducer', 'dispatcher']
/** Those that do so when they are `undefined`. Any other prop that is given wins, whatever its value. */
const SETTINGS = ['watchFn', 'initialValue', 'debugLabel', 'asyncOptions']

function withDefaultProps<T>(defaults: AsyncProps<T>, own: AsyncProps<T>): AsyncProps<T> {
  const props = { ...defaults, ...own }
  for (const [name, value] of Object.entries(defaults)) {
    const isMissing = FUNCTIONS.includes(name) ? !props[name] : SETTINGS.includes(name) && props[name] === undefined
    if (isMissing) props[name] = value
  }
  if (defaults.asyncOptions && own.asyncOptions) props.asyncOptions = { ...defaults.asyncOptions, ...own.asyncOptions }
  return props
}

/**
 * React Async's `<Async>`, on the request chart. It takes the options of `useAsync` as props.
 *
 * @example
 * <Async promiseFn={loadUser} id={1}>
 *   <Async.Pending>Loading…</Async.Pending>
 *   <Async.Fulfilled<User>>{(user) => user.name}</Async.Fulfilled>
 * </Async>
 */
export const Async = /* @__PURE__ */ createInstance() as unknown as GenericAsync
