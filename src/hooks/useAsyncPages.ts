import type { Config } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type { Chart, ReadOptions, RequestMachine } from '../machines/request/types'
import type { Given, TaskContext, Uninferred } from '../machines/request/task'
import type { PageOptions, PagesMembers } from '../machines/request/pages'
import { checkPageRules, type PageRules } from '../policies/pages'
import { paged } from '../runtime/pages'
import { PagesView } from '../runtime/PagesView'
import { withActions, type Decorator, type RequestObserver, type Variant } from './binding/RequestObserver'
import { useRequest, type AsyncResult } from './useRequest'

/** The options of `useAsyncPages`: those of a read whose data is `T[]`, and the way from one page to another. */
export interface PagesOptions<
  T = unknown,
  P = unknown,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
>
  extends ReadOptions<T[], A, M>, PageOptions<T, P> {}

/** What `useAsyncPages` returns. `data` holds one result for each page. */
export type PagesResult<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine> = AsyncResult<T[], A, M> &
  PagesMembers<T>

const rulesOf = ({ options }: Config): PageRules => options as PageRules

function decorate(request: RequestObserver): Decorator {
  const { handle } = request
  const view = new PagesView(() => {
    request.sync()
    return { handle, getRules: () => rulesOf(request.props), send: (event) => request.send(event) }
  })
  return {
    configure: (props) => ({ name: 'pages', options: props.options, ...paged(props.task, rulesOf(props)) }),
    getResult(state, props) {
      const { context } = handle
      // A render with new args comes before the chart has let go of the old pages.
      const hasPages = context.hasData && !!state.data && !state.isPreviousData
      return view.of(state, rulesOf(props), hasPages ? context : undefined)
    },
  }
}

const variant: Variant = {
  charts: requestCharts,
  members: /* @__PURE__ */ withActions(),
  caller: 'useAsyncPages',
  decorate,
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
  M extends Chart = RequestMachine,
>(
  task: (context: TaskContext, page: P, ...args: Given<A>) => T | PromiseLike<T>,
  args: readonly [...A] | null,
  options: PagesOptions<NoInfer<T>, P, NoInfer<A>, M>,
): PagesResult<T, A, M>
/**
 * A read that grows page by page, with the types of `page` and `args` taken from the task.
 *
 * @example
 * const loadPosts = ({ signal }: TaskContext, page: number, topic: string) => api.posts(topic, page, signal)
 * const posts = useAsyncPages(loadPosts, [topic], { firstPage: 1, nextPage: (last) => last.next })
 */
export function useAsyncPages<
  T = Uninferred,
  P = Uninferred,
  A extends unknown[] = [],
  M extends Chart = RequestMachine,
>(
  task: (context: TaskContext, page: P, ...args: A) => T | PromiseLike<T>,
  args: NoInfer<Readonly<A>> | null,
  options: PagesOptions<NoInfer<T>, NoInfer<P>, NoInfer<A>, M>,
): PagesResult<T, A, M>
export function useAsyncPages(task: unknown, args: unknown, options: object): unknown {
  checkPageRules(options)
  return useRequest(variant, 'read', task as Config['task'], args as unknown[] | null, options)
}
