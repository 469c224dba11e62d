// Uses every export of React Async. test/adapters/react-async/types.test.ts compiles it against our entry too.
import { useReducer, useRef, type Component } from 'react'
import DefaultAsync, {
  ActionTypes,
  Async,
  createInstance,
  dispatchMiddleware,
  FetchError,
  globalScope,
} from 'react-async'
import { IfFulfilled, IfInitial, IfPending, IfRejected, IfSettled } from 'react-async'
import { init, neverSettle, reducer, StatusTypes, useAsync, useFetch } from 'react-async'
import type { AbstractAction, AsyncAction, Cancel, Fulfill, Meta, Reject, Start } from 'react-async'
import type { AbstractState, AsyncFulfilled, AsyncInitial, AsyncPending, AsyncRejected, AsyncState } from 'react-async'
import type { AsyncChildren, AsyncConstructor, AsyncOptions, AsyncProps, DeferFn, FetchOptions } from 'react-async'
import type { FulfilledChildren, InitialChildren, PendingChildren, RejectedChildren } from 'react-async'
import type { FulfilledProps, InitialProps, PendingProps, RejectedProps, SettledProps } from 'react-async'
import type { PromiseFn, ReducerAsyncState, ReducerBaseState, SettledChildren } from 'react-async'
import { expectTypeOf } from 'vitest'

type User = { name: string }
declare function get(id: number, signal: AbortSignal): Promise<User>

const load: PromiseFn<User> = ({ id }, { signal }) => get(id, signal)
const save: DeferFn<User> = ([id], _props, { signal }) => get(id, signal)

export function Hook() {
  const state = useAsync({ promiseFn: load, deferFn: save, id: 1, watch: 1, suspense: true, onCancel() {} })
  expectTypeOf(state).toEqualTypeOf<AsyncState<User>>()
  expectTypeOf(useAsync(load, { initialValue: { name: '' } }).data).toEqualTypeOf<User | undefined>()
  expectTypeOf(useAsync(async () => 1).promise).toEqualTypeOf<Promise<number>>()
  expectTypeOf(useAsync({ promise: Promise.resolve('a') }).value).toEqualTypeOf<string | Error | undefined>()
  useAsync<User>({ watchFn: (props, before) => props.id !== before.id, onResolve: ({ name }) => name })

  if (state.status === 'initial') expectTypeOf(state).toEqualTypeOf<AsyncInitial<User>>()
  if (state.isPending) expectTypeOf(state).toEqualTypeOf<AsyncPending<User>>()
  if (state.isFulfilled) expectTypeOf(state).toEqualTypeOf<AsyncFulfilled<User>>()
  if (state.isRejected) expectTypeOf(state).toEqualTypeOf<AsyncRejected<User>>()
  if (state.isSettled) expectTypeOf(state.finishedAt).toEqualTypeOf<Date>()
  if (state.status === StatusTypes.pending) state.cancel()
  const actions: AbstractState<User> = state
  expectTypeOf(actions.setData({ name: '' }, () => {})).toEqualTypeOf<User>()
  // @ts-expect-error The data has another type.
  state.setData(1)
  // @ts-expect-error There may be no data yet.
  state.data.name

  return (
    <>
      <IfInitial state={state} persist children={({ run }) => <button onClick={run} />} />
      <IfPending state={state} initial children="Loading" />
      <IfFulfilled state={state} children={(user, { reload }) => <p onClick={reload}>{user.name}</p>} />
      <IfRejected state={state} children={(error) => error.message} />
      <IfSettled state={state} children={({ finishedAt }) => finishedAt.toISOString()} />
    </>
  )
}

export function Fetch({ options }: { options: FetchOptions<User> }) {
  const { data, error, run } = useFetch<User>('/user', { method: 'POST' }, { ...options, defer: true, json: true })
  expectTypeOf(data).toEqualTypeOf<User | undefined>()
  run()
  run({ resource: '/other', body: '' })
  run((params) => ({ ...params, cache: 'reload' }))
  // @ts-expect-error A URL goes in `resource`.
  run(1)
  void globalScope.fetch(globalScope.__REACT_ASYNC__.url)
  return <button onClick={run}>{error instanceof FetchError && error.response.status}</button>
}

const AsyncUser: AsyncConstructor<User> = createInstance({ promiseFn: load }, 'AsyncUser')

interface Slots {
  all: AsyncChildren<User>
  initial: InitialProps<User> & { children: InitialChildren<User> }
  pending: PendingProps<User> & { children: PendingChildren<User> }
  fulfilled: FulfilledProps<User> & { children: FulfilledChildren<User> }
  rejected: RejectedProps<User> & { children: RejectedChildren<User> }
  settled: SettledProps<User> & { children: SettledChildren<User> }
}

export function Components({ slots }: { slots: Slots }) {
  const ref = useRef<Component<AsyncProps<User>, AsyncState<User>>>(null)
  return (
    <DefaultAsync promiseFn={load} id={1} ref={ref}>
      <Async promiseFn={load} children={({ data }) => data?.name} />
      <Async<User> deferFn={save} children={slots.all} />
      <Async.Loading>Loading</Async.Loading>
      <Async.Resolved<User>>{(user) => user.name}</Async.Resolved>
      <Async.Rejected persist>{(error) => error.message}</Async.Rejected>
      <AsyncUser id={2}>
        <AsyncUser.Initial {...slots.initial} />
        <AsyncUser.Pending {...slots.pending} />
        <AsyncUser.Fulfilled {...slots.fulfilled} />
        <AsyncUser.Resolved>{(user) => user.name}</AsyncUser.Resolved>
        <AsyncUser.Rejected {...slots.rejected} />
        <AsyncUser.Settled {...slots.settled} />
      </AsyncUser>
    </DefaultAsync>
  )
}

export const options: AsyncOptions<User> = {
  reducer: (state, action, next) => next(state, action) as AsyncState<User>,
  dispatcher(action, dispatch, props) {
    expectTypeOf(action).toEqualTypeOf<Start | Cancel | Fulfill<User> | Reject>()
    const { meta }: AbstractAction = action
    expectTypeOf(meta).toEqualTypeOf<Meta>()
    if (action.type === 'fulfill') expectTypeOf(action.payload).toEqualTypeOf<User>()
    if (action.type !== ActionTypes.start || meta.debugLabel === props.label) dispatch(action)
  },
}

export function useStore(action: AsyncAction<User>): ReducerAsyncState<User> {
  const [state, dispatch] = useReducer(reducer<User>, { promiseFn: load }, init<User>)
  dispatchMiddleware<User>(dispatch)(action)
  dispatchMiddleware<User>((action, done: () => void) => [action, done])(action, () => {})
  const base: ReducerBaseState<User> = { counter: 0, promise: neverSettle }
  return { ...state, ...base } as ReducerAsyncState<User>
}
