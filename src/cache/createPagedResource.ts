import type { PagedMark, PageOptions } from '../machines/request/pages'
import type { Given, TaskContext, Uninferred } from '../machines/request/task'
import type { Chart, RequestMachine } from '../machines/request/types'
import { rejectOption } from '../policies/checkAmount'
import { checkPageCount, checkPageRules, type PageRules } from '../policies/pages'
import { awaited } from '../runtime/actions'
import { paged } from '../runtime/pages'
import { loadFurther, PagesView } from '../runtime/PagesView'
import { storeOf } from './createCache'
import { createResource } from './createResource'
import { fetchEntry } from './fetchEntry'
import { keyless, type Definition, type Key, type PagedSite, type Paging } from './key'
import type { Cache, Resource, ResourceOptions } from './types'
import type { Watcher } from './Watchers'

/** The options of `createPagedResource`: those of a resource whose data is `T[]`, and the way from one page to another. */
export interface PagedResourceOptions<
  T = unknown,
  P = unknown,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
>
  extends ResourceOptions<T[], A, M>, PageOptions<T, P> {}

/** A resource whose data holds one result of the type `T` for each page. */
export type PagedResource<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine> = Resource<
  T[],
  A,
  M & PagedMark
>

/**
 * Defines a shared list that grows page by page. One entry holds all the pages of a key, and each hook that watches it
 * has `hasMore`, `loadMore` and the rest of what `useAsyncPages` has.
 *
 * @example
 * const posts = createPagedResource('posts', ({ signal }, page: number, topic: string) => api.posts(topic, page, signal), {
 *   firstPage: 1,
 *   nextPage: (last) => last.next,
 * })
 * const { data, hasMore, loadMore } = useResource(posts('ferns'))
 */
export function createPagedResource<
  T = Uninferred,
  P = Uninferred,
  A extends unknown[] = Uninferred,
  M extends Chart = RequestMachine,
>(
  name: string,
  task: (context: TaskContext, page: P, ...args: A) => T | PromiseLike<T>,
  options: PagedResourceOptions<NoInfer<T>, P, Given<A>, M>,
): PagedResource<T, A, M>
export function createPagedResource(name: string, loadOne: Definition['task'], given: object): unknown {
  if (typeof loadOne !== 'function') rejectOption('task', 'a function, such as (_, page) => load(page)', loadOne)
  checkPageRules(given)
  const { firstPage, nextPage, previousPage, maxPages, ...options } = given as PageRules
  const rules = { firstPage, nextPage, previousPage, maxPages }
  const { task, cursorsFor } = paged(loadOne, rules)
  const resource = createResource(name, task, options)
  const paging: Paging = { rules, cursorsFor, createView, prefetch }
  Object.assign(Reflect.get(resource, 'definition') as Definition, { paging })
  keyless.paging = { rules: noRules, createView, prefetch }
  return resource
}

const noRules: PageRules = { nextPage() {} }

const rulesOf = (key: Key | null): PageRules => key?.definition.paging?.rules ?? noRules

function createView(site: PagedSite): PagesView {
  return new PagesView(() => {
    site.sync()
    const { key } = site.props
    const handle = site.handleFor(site.props)
    // A page that has waited its turn is for this entry, wherever the hook has gone since.
    return {
      handle,
      getRules: () => rulesOf(key),
      prepare: () => site.props.key === key && site.joinForPage(),
      send: (event) => (site.props.key === key ? site : handle).send(event),
    }
  })
}

/** Loads a key as `prefetch` does, and watches it until it has enough pages, or no more can be had. */
function prefetch(cache: Cache, key: Key, pages: number): Promise<void> {
  checkPageCount('pages', pages)
  const entry = storeOf(cache).ensure(key)
  const count = (): number => (entry.freshness.confirmed as unknown[] | undefined)?.length ?? 0
  const wanted = Math.min(pages, rulesOf(key).maxPages ?? Infinity)
  // Another caller may add pages while this one waits its turn, so the list ends for it as soon as it has enough.
  const getRules = (): PageRules => (count() < wanted ? rulesOf(key) : noRules)

  return new Promise((resolve) => {
    const notify = (): unknown => entry.isBlocked() && resolve()
    const watcher: Watcher = { key, options: {}, notify, onClear: () => void entry.watchers.delete(watcher) }
    const load = async (): Promise<void> => {
      const first = fetchEntry(entry, key, resolve)
      entry.join(watcher, 'ifInvalid')
      await first
      for (let before = 0; count() > before && entry.watchers.all.has(watcher);) {
        before = count()
        const handle = entry.open(key)
        const request = { handle, getRules, send: handle.send.bind(handle) }
        await awaited((waiter) => loadFurther(request, 'next', waiter))
      }
    }
    const end = (): void => {
      entry.watchers.delete(watcher)
      resolve()
    }
    load().then(end, end)
  })
}
