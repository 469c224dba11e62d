import type { Config } from '../machines/request/context'
import type { AnyRequestMachine, ReadOptions, RequestMachine } from '../machines/request/types'
import type { Given, TaskContext, Uninferred } from '../machines/request/task'
import { rejectOption } from '../policies/checkAmount'
import { Pages, type PagesFields } from '../runtime/pages'
import { withActions, type Variant } from './binding/RequestObserver'
import { useRequest, type AsyncResult } from './useRequest'

/** The options of `useAsyncPages`: those of a read whose data is `T[]`, and the way from one page to the next. */
export interface PagesOptions<
  T = unknown,
  P = unknown,
  A extends unknown[] = unknown[],
  M extends AnyRequestMachine = RequestMachine,
> extends ReadOptions<T[], A, M> {
  /** The `page` that the task gets first: a number, a cursor, a URL. */
  firstPage: P
  /** The `page` after these results, or `undefined` or `null` at the end. Must be pure: it runs during render. */
  nextPage: (lastResult: T, results: readonly T[]) => NoInfer<P> | null | undefined
}

/** What `useAsyncPages` returns. `data` holds one result for each page. */
export type PagesResult<T, A extends unknown[] = unknown[], M extends AnyRequestMachine = RequestMachine> = AsyncResult<
  T[],
  A,
  M
> &
  PagesFields & {
    /** Loads the next page in the background, or the one that failed. Ignored during another run, and at the end. */
    readonly loadMore: () => void
  }

const paged: Variant = {
  caller: 'useAsyncPages',
  decorate: ({ handle }) => new Pages(handle),
  members: /* @__PURE__ */ withActions({
    loadMore(request) {
      request.sync()
      const event = (request.decorator as Pages).loadMoreEvent(() => request.props)
      if (event) request.send(event)
    },
  }),
}

/**
 * A read that grows page by page. A reload or poll loads the same number of pages again, in order, and swaps them in
 * at once; new args start from the first page.
 *
 * @example
 * const posts = useAsyncPages(({ signal }, page, topic) => api.posts(topic, page, signal), [topic], {
 *   firstPage: 1,
 *   nextPage: (last) => last.next,
 * })
 * return <button disabled={!posts.hasMore} onClick={posts.loadMore}>More</button>
 */
export function useAsyncPages<
  T = Uninferred,
  P = Uninferred,
  A extends unknown[] = [],
  M extends AnyRequestMachine = RequestMachine,
>(
  task: (context: TaskContext, page: P, ...args: Given<A>) => T | PromiseLike<T>,
  args: readonly [...A] | null,
  options: PagesOptions<NoInfer<T>, P, NoInfer<A>, M>,
): PagesResult<T, A, M>
/** A read that grows page by page, with the types of `page` and `args` taken from the task. */
export function useAsyncPages<
  T = Uninferred,
  P = Uninferred,
  A extends unknown[] = [],
  M extends AnyRequestMachine = RequestMachine,
>(
  task: (context: TaskContext, page: P, ...args: A) => T | PromiseLike<T>,
  args: NoInfer<Readonly<A>> | null,
  options: PagesOptions<NoInfer<T>, NoInfer<P>, NoInfer<A>, M>,
): PagesResult<T, A, M>
export function useAsyncPages(task: unknown, args: unknown, options: { nextPage: unknown }): unknown {
  if (typeof options?.nextPage !== 'function') rejectOption('nextPage', 'a function', options?.nextPage)
  return useRequest('read', task as Config['task'], args as unknown[] | null, options as object, paged)
}
