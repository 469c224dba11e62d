import { useSelector } from '@xstate/react'
import { expectTypeOf } from 'vitest'
import {
  AsyncProvider,
  useAsync,
  useAsyncCallback,
  useAsyncEffect,
  type AsyncResult,
  type CancelReason,
  type TaskContext,
} from 'xstate-async-hooks'

type User = { name: string }
type Order = 'asc' | 'desc'
declare const id: number
declare const order: Order
declare const ids: readonly number[]
declare function get(id: number, signal?: AbortSignal): Promise<User>
declare function loadUser(context: TaskContext, id: number): Promise<User>
declare function loadSorted(context: TaskContext, order: Order): Promise<User[]>
declare function loadMany(context: TaskContext, ids: readonly number[]): Promise<User[]>
declare function loadPage(context: TaskContext, query: string, page?: number): Promise<User[]>
declare function loadFiltered(context: TaskContext, filter: { order: Order }): Promise<User[]>

export function Inference() {
  expectTypeOf(useAsync(loadUser, [id])).toEqualTypeOf<AsyncResult<User, [number]>>()
  expectTypeOf(useAsync(({ signal }) => get(id, signal), [id])).toEqualTypeOf<AsyncResult<User, [number]>>()
  expectTypeOf(useAsync((_, id) => get(id), [id])).toEqualTypeOf<AsyncResult<User, [number]>>()
  expectTypeOf(useAsync((_, id) => get(id), id ? [id] : null).args).toEqualTypeOf<[number] | undefined>()
  expectTypeOf(useAsync(loadUser, null).run).parameters.toEqualTypeOf<[number]>()
  expectTypeOf(useAsync(loadUser, [1] as const).data).toEqualTypeOf<User | undefined>()
  expectTypeOf(useAsync(loadSorted, [order]).args).toEqualTypeOf<[Order] | undefined>()
  expectTypeOf(useAsync(loadMany, [ids]).data).toEqualTypeOf<User[] | undefined>()
  expectTypeOf(useAsync(loadPage, ['a']).data).toEqualTypeOf<User[] | undefined>()
  expectTypeOf(useAsync(loadSorted, ['asc']).data).toEqualTypeOf<User[] | undefined>()
  expectTypeOf(useAsync(loadFiltered, [{ order: 'asc' }]).data).toEqualTypeOf<User[] | undefined>()
  expectTypeOf(useAsync(() => 1, []).data).toEqualTypeOf<number | undefined>()
  expectTypeOf(
    useAsync(async function* () {
      yield 'a'
    }, []).data,
  ).toEqualTypeOf<string | undefined>()
  expectTypeOf(useAsync(async () => (id ? get(id) : null), [id]).data).toEqualTypeOf<User | null | undefined>()

  const save = useAsyncCallback(({ signal }, id: number, _note?: string) => get(id, signal))
  expectTypeOf(save.run).toEqualTypeOf<(id: number, note?: string) => void>()
  expectTypeOf(save.runAsync(1)).toEqualTypeOf<Promise<User>>()
}

export function OptionsNeverDecide() {
  const users = useAsync(loadMany, [ids], { initialData: [], onSuccess: (data: unknown) => data })
  expectTypeOf(users.data).toEqualTypeOf<User[] | undefined>()
  const user = useAsync(({ signal }, id) => get(id, signal), [id], {
    onSuccess: (data: User, args: [number]) => [data, args],
  })
  expectTypeOf(user).toEqualTypeOf<AsyncResult<User, [number]>>()
  const save = useAsyncCallback(({ signal }, id: number) => get(id, signal), { onSuccess: (data: User) => data })
  expectTypeOf(save.data).toEqualTypeOf<User | undefined>()
  const rename = useAsyncCallback(({ signal }, id: number) => get(id, signal), {
    initialData: { name: '' },
    optimistic: (_: User | undefined, id: number) => ({ name: String(id) }),
    onStart: (args: [number]) => args,
  })
  expectTypeOf(rename).toEqualTypeOf<AsyncResult<User, [number]>>()
  const effect = useAsyncEffect(({ signal }) => get(id, signal), [id], { onSuccess: (data: User) => data })
  expectTypeOf(effect.data).toEqualTypeOf<User | undefined>()
  expectTypeOf(useAsync(() => 1, null)).toEqualTypeOf<AsyncResult<number, []>>()
  expectTypeOf(useAsyncCallback(({ attempt }) => attempt)).toEqualTypeOf<AsyncResult<number, []>>()
}

// `toEqualTypeOf` tells `any` from every other type, so these also show that none reaches a callback.
export function Callbacks() {
  useAsync((context, id) => (expectTypeOf(context).toEqualTypeOf<TaskContext>(), get(id)), [id], {
    onStart: (args) => expectTypeOf(args).toEqualTypeOf<[number]>(),
    onSuccess: (data) => expectTypeOf(data).toEqualTypeOf<User>(),
    onError: (error) => expectTypeOf(error).toEqualTypeOf<Error>(),
    onRetry: (error) => expectTypeOf(error).toEqualTypeOf<Error>(),
    onCancel: (reason) => expectTypeOf(reason).toEqualTypeOf<CancelReason>(),
    retry: { when: (error) => expectTypeOf(error).toEqualTypeOf<Error>() },
    poll: ({ data }) => (expectTypeOf(data).toEqualTypeOf<User | undefined>(), false),
  })
  const users = useAsync(loadMany, [ids])
  useAsyncCallback((_, user: User) => get(user.name.length), {
    optimistic: (data, user) => (expectTypeOf(data).toEqualTypeOf<User | undefined>(), user),
    patches: (patch, user) =>
      patch(
        users,
        (list) => [...list, user],
        (list, saved) => [...list, saved],
      ),
    invalidates: () => [users],
  })
}

export function Narrowing() {
  const user = useAsync(loadUser, [id])
  if (user.status === 'success')
    expectTypeOf([user.data, user.error] as const).toEqualTypeOf<readonly [User, undefined]>()
  if (user.status === 'error') expectTypeOf(user.error).toEqualTypeOf<Error>()
  if (user.status === 'pending') expectTypeOf(user.data).toEqualTypeOf<User | undefined>()
  const { status, data } = user
  if (status === 'success') expectTypeOf(data).toEqualTypeOf<User>()
  return [user.reload, user.cancel, user.reset].map((action) => <button onClick={action} />)
}

type AnyFields<T> = { [Key in keyof T]-?: 0 extends 1 & T[Key] ? Key : never }[keyof T]

export function NoAny() {
  const user = useAsync(loadUser, [id])
  expectTypeOf<AnyFields<typeof user>>().toBeNever()
  expectTypeOf<AnyFields<TaskContext>>().toBeNever()
  expectTypeOf(useSelector(user.actor, ({ context }) => context.attempt)).toEqualTypeOf<number>()
  expectTypeOf(useSelector(user.actor, ({ context }) => context.data)).not.toBeAny()
}

export function Effects() {
  expectTypeOf(useAsyncEffect(({ signal }) => get(id, signal), [id]).data).toEqualTypeOf<User | undefined>()
  expectTypeOf(useAsyncEffect(async () => async () => {}, []).data).toEqualTypeOf<undefined>()
  expectTypeOf(useAsyncEffect(() => (id ? 'text' : () => {})).data).toEqualTypeOf<string | undefined>()
  useAsyncEffect(async ({ isCurrent, isMounted }) => {
    if (isCurrent() && isMounted()) return () => {}
  }, ids)
}

export function Mistakes() {
  // @ts-expect-error The argument has the wrong type.
  useAsync(loadUser, ['1'])
  // @ts-expect-error An argument is missing.
  useAsync(loadUser, [])
  // @ts-expect-error It may be undefined: pass null args until it is there.
  useAsync(loadUser, [id ? id : undefined])
  // @ts-expect-error There is no such order.
  useAsync(loadSorted, ['up'])
  // @ts-expect-error The context comes first, so a plain function is wrapped.
  useAsync(get, [id])
  // @ts-expect-error The same holds for a write.
  useAsyncCallback(get)
  // @ts-expect-error `args` cannot be left out.
  useAsync(() => 1)
  // @ts-expect-error `initialData` does not widen the data.
  useAsync(loadUser, [id], { initialData: null })
  // @ts-expect-error A callback does not change the data's type.
  useAsync(loadUser, [id], { onSuccess: (data: string) => data })
  // @ts-expect-error A read does not queue.
  useAsync(loadUser, [id], { concurrency: 'queue' })
  // @ts-expect-error Only writes are optimistic.
  useAsync(loadUser, [id], { optimistic: () => ({ name: '' }) })
  // @ts-expect-error Only reads reload on focus.
  useAsyncCallback(loadUser, { reloadOnFocus: true })
  // @ts-expect-error An effect's options go third.
  useAsyncEffect(() => {}, { retry: 1 })

  const user = useAsyncCallback(loadUser)
  // @ts-expect-error There may be no data yet.
  user.data.name
  // @ts-expect-error The argument has the wrong type.
  user.run('1')
  // @ts-expect-error The data has the wrong type.
  user.setData('Ada')
  // @ts-expect-error The chart has no such state.
  user.matches('loading')
  // @ts-expect-error The plain chart has no added events.
  user.send({ type: 'approve' })
  // @ts-expect-error State is read-only.
  user.status = 'idle'
  return [
    // @ts-expect-error Defaults go under `reads` or `writes`.
    <AsyncProvider defaults={{ retry: 3 }} />,
    // @ts-expect-error A write never polls by default.
    <AsyncProvider defaults={{ writes: { poll: 1000 } }} />,
  ]
}
