import { guarded } from '../errors/guarded'
import type { ChartEvent, Config } from '../machines/request/context'
import type { AsyncState } from '../machines/request/state'
import type { TaskContext } from '../machines/request/task'
import { isAsyncIterable, isThenable } from '../policies/kinds'
import type { Handle } from './Handle'

/** The fields that `useAsyncPages` adds to the state. */
export type PagesFields = {
  /** `nextPage` names a page after those loaded for the current args. */
  readonly hasMore: boolean
  /** A `loadMore` is under way, its retries included. */
  readonly isLoadingMore: boolean
}

interface Paging {
  firstPage: unknown
  nextPage(lastResult: unknown, results: readonly unknown[]): unknown
}

type State = AsyncState<unknown>

/** The page that follows these results, boxed because a first page may be `undefined`; none at the end. */
function pageAfter(results: readonly unknown[], { options }: Config): [page: unknown] | undefined {
  const { firstPage, nextPage } = options as Paging
  if (!results.length) return [firstPage]
  const page = guarded('nextPage', nextPage, results.at(-1), results)
  return page === undefined || page === null ? undefined : [page]
}

function loadPage({ task }: Config, context: TaskContext, page: unknown, args: unknown[]): unknown {
  const result = task(context, page, ...args)
  if (isAsyncIterable(result)) throw new TypeError('A page cannot be a stream. Return its result, or a promise of it.')
  return result
}

/**
 * Makes a read's data a list of pages. Its run loads all of them again, and `loadMore` appends one.
 * Each `config` here is the user's, whose task loads one page.
 */
export class Pages {
  private readonly handle: Pick<Handle, 'context'>
  private extended?: { base: State; state: State & PagesFields }
  private lookahead?: { results: unknown; nextPage: unknown; hasMore: boolean }
  /** The pages that a reload has so far, and the data that they will replace. */
  private partial?: { runId: string; replaces: unknown; results: unknown[] }

  constructor(handle: Pick<Handle, 'context'>) {
    this.handle = handle
  }

  /** The config for the chart, whose task loads the whole list. */
  configure(config: Config): Config {
    const { options } = config
    return { name: 'pages', task: (context, ...args) => this.loadAll(config, context, args), options }
  }

  /** A read's state with the fields of a list. It keeps its identity while that state and `hasMore` do. */
  getResult(base: State, config: Config): State & PagesFields {
    // Cursors come from confirmed data: the server does not know an optimistic item.
    const results = base.data && !base.isPreviousData ? this.loaded() : undefined
    const hasMore = !!results && this.hasMore(results, config)
    if (this.extended?.base === base && this.extended.state.hasMore === hasMore) return this.extended.state
    const isLoadingMore = !!results && !!this.handle.context.run?.call.pageTask
    return (this.extended = { base, state: { ...base, hasMore, isLoadingMore } }).state
  }

  /** The event that loads the next page, if there is one. Each attempt takes the newest config. */
  loadMoreEvent(getConfig: () => Config): ChartEvent | undefined {
    const { status, isDetached } = this.handle.context
    if (isDetached) return
    const results = this.loaded()
    // The page that failed is the first.
    if (!results) return status === 'error' ? { type: 'reload' } : undefined
    const asked = pageAfter(results, getConfig())
    if (!asked) return
    return {
      type: 'loadMore',
      task: (context, ...args) => {
        // A write may have changed the last page since, and with it the cursor.
        const [page] = pageAfter(this.loaded() ?? results, getConfig()) ?? asked
        return loadPage(getConfig(), context, page, args)
      },
    }
  }

  private loaded(): readonly unknown[] | undefined {
    const { hasData, confirmed } = this.handle.context
    return hasData && Array.isArray(confirmed) ? confirmed : undefined
  }

  private hasMore(results: readonly unknown[], config: Config): boolean {
    const { nextPage } = config.options as Paging
    if (this.lookahead?.results !== results || this.lookahead.nextPage !== nextPage) {
      this.lookahead = { results, nextPage, hasMore: !!pageAfter(results, config) }
    }
    return this.lookahead.hasMore
  }

  /** Loads as many pages as there are, each named by the new result before it. */
  private loadAll(config: Config, context: TaskContext, args: unknown[]): unknown {
    const { partial } = this
    const { runId, attempt, signal } = context
    const replaces = this.loaded()
    // A retry goes on at the page that failed, unless a write has made the pages before it doubtful.
    const goesOn = attempt > 1 && partial?.runId === runId && partial.replaces === replaces
    const results = goesOn ? [...partial.results] : []
    const progress = (this.partial = { runId, replaces, results })

    const take = (result: unknown): unknown => (signal.aborted ? undefined : (results.push(result), proceed()))
    const proceed = (): unknown => {
      while (results.length < (replaces?.length || 1)) {
        const next = pageAfter(results, config)
        if (!next) break
        const result = loadPage(config, context, next[0], args)
        if (isThenable(result)) return Promise.resolve(result).then(take)
        results.push(result)
      }
      if (this.partial === progress) this.partial = undefined
      return results
    }
    return proceed()
  }
}
