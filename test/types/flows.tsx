import { useSelector } from '@xstate/react'
import { Subject } from 'rxjs'
import { expectTypeOf } from 'vitest'
import { createActor } from 'xstate'
import {
  breakerMachine,
  CircuitOpenError,
  createCircuitBreaker,
  createRead,
  createRequest,
  stream,
  useAsync,
  useAsyncCallback,
  useAsyncPages,
  type TaskContext,
} from 'xstate-async-hooks'

interface Todo {
  id: number
  title: string
}
interface Page {
  items: Todo[]
  next: number | null
  cursor?: string
}

declare function getPage(page: number, topic?: string): Promise<Page>
declare function getAfter(cursor: string | null): Promise<Page>
declare function loadAfter(context: TaskContext, cursor: string | undefined, order: 'new' | 'top'): Promise<Page>
declare function getTodos(): Promise<Todo[]>
declare function addTodo(title: string): Promise<Todo>

export function Pages({ topic }: { topic: string }) {
  const pages = useAsyncPages(
    (_, page, name) => {
      expectTypeOf(page).toEqualTypeOf<number>()
      expectTypeOf(name).toEqualTypeOf<string>()
      return getPage(page, name)
    },
    [topic],
    {
      firstPage: 1,
      nextPage(last, results) {
        expectTypeOf(last).toEqualTypeOf<Page>()
        expectTypeOf(results).toEqualTypeOf<readonly Page[]>()
        return last.next
      },
      onSuccess: (data) => expectTypeOf(data).toEqualTypeOf<Page[]>(),
    },
  )
  expectTypeOf(pages.data).toEqualTypeOf<Page[] | undefined>()
  if (pages.status === 'success') expectTypeOf(pages.data).toEqualTypeOf<Page[]>()
  expectTypeOf(pages.args).toEqualTypeOf<[string] | undefined>()
  expectTypeOf(pages.hasMore).toEqualTypeOf<boolean>()
  expectTypeOf(pages.isLoadingMore).toEqualTypeOf<boolean>()
  useAsyncCallback(() => 1, {
    patches: (patch) => patch(pages, (data) => (expectTypeOf(data).toEqualTypeOf<Page[]>(), data)),
  })
  return <button onClick={pages.loadMore} />
}

export function Cursors({ topic }: { topic: string }) {
  const results = [
    useAsyncPages(loadAfter, ['new'], { firstPage: undefined, nextPage: (last) => last.cursor }),
    useAsyncPages((_, cursor: string | null) => getAfter(cursor), [], {
      firstPage: null,
      nextPage: (last) => last.cursor,
    }),
    useAsyncPages((_, cursor) => getAfter(cursor), [], {
      firstPage: null as string | null,
      nextPage: (last) => last.cursor,
    }),
    useAsyncPages(({ attempt }, page) => getPage(page + attempt, topic), topic ? [topic] : null, {
      firstPage: 0,
      nextPage: (_, all) => all.length,
    }),
  ] as const
  expectTypeOf<(typeof results)[number]['data']>().toEqualTypeOf<Page[] | undefined>()
  return results
}

export function AnnotatedPages() {
  const pages = useAsyncPages(({ attempt }, page) => getPage(page + attempt), [], {
    firstPage: 1,
    nextPage: (last: Page) => last.next,
    onSuccess: (data: Page[]) => data,
  })
  expectTypeOf(pages.data).toEqualTypeOf<Page[] | undefined>()
}

export function WrongPages() {
  const numbered = (_: TaskContext, page: number) => getPage(page)
  // @ts-expect-error `nextPage` is required.
  useAsyncPages(numbered, [], { firstPage: 1 })
  // @ts-expect-error `firstPage` is required.
  useAsyncPages(numbered, [], { nextPage: () => 2 })
  // @ts-expect-error The first page is a number.
  useAsyncPages(numbered, [], { firstPage: '1', nextPage: () => null })
  // @ts-expect-error So is the next.
  useAsyncPages(numbered, [], { firstPage: 1, nextPage: (last: Page) => last.cursor })
  // @ts-expect-error There is no such order.
  useAsyncPages(loadAfter, ['old'], { firstPage: undefined, nextPage: () => null })
  // @ts-expect-error `initialData` is a list of pages.
  useAsyncPages(numbered, [], { firstPage: 1, nextPage: () => null, initialData: { items: [], next: null } })
}

export function Streams() {
  const prices = new Subject<number>()
  expectTypeOf(useAsync(() => stream<number>((sink) => prices.subscribe(sink)), []).data).toEqualTypeOf<
    number | undefined
  >()
  const letters = useAsync(async function* () {
    yield 'a' as string
  }, [])
  if (letters.status === 'success') expectTypeOf(letters.data).toEqualTypeOf<string>()
  expectTypeOf(useAsync(({ observe }) => observe<number>(prices), []).data).toEqualTypeOf<number | undefined>()
  expectTypeOf(useAsync(({ observe }) => observe(prices), []).data).toEqualTypeOf<number | undefined>()

  const actor = createActor(breakerMachine)
  expectTypeOf(useAsync(async ({ observe }) => (await observe(actor)).context.failures, []).data).toEqualTypeOf<
    number | undefined
  >()

  stream<number>(({ next }) => next(1))
  stream<number>(() => () => {})
  stream<number>(async () => () => {})
  // @ts-expect-error The values are numbers.
  stream<number>((sink) => sink.next('1'))
  // @ts-expect-error A timer's id is not a teardown.
  stream<number>((sink) => window.setInterval(sink.complete))
}

export function Breaker() {
  const breaker = createCircuitBreaker({ threshold: 3, cooldown: 1000 })
  useAsync(getTodos, [], { breaker })
  useAsyncCallback(getTodos, { breaker })
  expectTypeOf(useSelector(breaker.actor, ({ value }) => value)).toEqualTypeOf<
    'closed' | 'open' | { halfOpen: 'ready' | 'probing' }
  >()
  expectTypeOf(breaker.actor.getSnapshot().context.probeAt).toEqualTypeOf<number | undefined>()
  expectTypeOf(new CircuitOpenError(1).retryAfter).toEqualTypeOf<number>()
  createActor(breakerMachine).send({ type: 'attempt.fail' })
  // @ts-expect-error There is no such state.
  breaker.actor.getSnapshot().matches('broken')
  // @ts-expect-error A breaker comes from `createCircuitBreaker`.
  useAsync(getTodos, [], { breaker: { threshold: 3 } })
  // @ts-expect-error A cooldown is a number.
  createCircuitBreaker({ cooldown: '1s' })
}

export function Patches() {
  const todos = useAsync(getTodos, [])
  const count = createRead(() => 0 as number, [])
  const draft = createRequest((_, title: string) => title)

  const add = useAsyncCallback((_, title: string) => addTodo(title), {
    optimistic(data, title) {
      expectTypeOf(data).toEqualTypeOf<Todo | undefined>()
      return { id: 0, title }
    },
    patches(patch, title) {
      expectTypeOf(title).toEqualTypeOf<string>()
      patch(
        todos,
        (list) => [...list, { id: 0, title }],
        (list, saved) => {
          expectTypeOf(list).toEqualTypeOf<Todo[]>()
          expectTypeOf(saved).toEqualTypeOf<Todo>()
          return [...list, saved]
        },
      )
      patch(count, (total) => total + 1)
      patch(draft, () => '')
      // @ts-expect-error An update keeps the target's type.
      patch(count, String)
      patch(
        todos,
        (list) => list,
        // @ts-expect-error So does `confirm`.
        (_, saved) => saved,
      )
      // @ts-expect-error The target is the hook's result, not its data.
      patch(todos.data, (list) => list)
    },
    invalidates: (title) => (title ? [todos, count] : todos),
  })
  expectTypeOf(add.data).toEqualTypeOf<Todo | undefined>()

  // A callback may leave out the args that it has no use for.
  useAsyncCallback((_, title: string) => addTodo(title), {
    patches: (patch) => patch(count, (total) => total + 1),
    invalidates: () => todos,
    optimistic: (data) => data!,
  })
  createRequest(getTodos, { patches: (patch) => patch(count, () => 0), optimistic: (data) => data ?? [] })
  createRequest((_, id: number, title: string) => ({ id, title }), { invalidates: (id) => (id ? todos : []) })

  // @ts-expect-error `invalidates` is a function of the args.
  useAsyncCallback(getTodos, { invalidates: todos })
  // @ts-expect-error A string is no target.
  useAsyncCallback(getTodos, { invalidates: () => 'todos' })
  // @ts-expect-error `optimistic` gives the task's type.
  useAsyncCallback(getTodos, { optimistic: () => 1 })
  // @ts-expect-error A read patches nothing.
  useAsync(getTodos, [], { patches: () => {} })
}
