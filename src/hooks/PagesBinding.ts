import { guarded } from '../errors/guarded'
import type { AsyncState } from '../machines/request/state'
import type { TaskContext } from '../machines/request/task'
import { isThenable } from '../policies/kinds'
import type { Scope } from '../runtime/Scope'
import { isAsyncIterable } from '../policies/kinds'
import { ReadBinding } from './ReadBinding'
import type { RequestProps } from './RequestBinding'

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
function pageAfter(results: readonly unknown[], { options }: RequestProps): [page: unknown] | undefined {
  const { firstPage, nextPage } = options as Paging
  if (!results.length) return [firstPage]
  const page = guarded('nextPage', nextPage, results.at(-1), results)
  return page === undefined || page === null ? undefined : [page]
}

function loadPage({ task }: RequestProps, context: TaskContext, page: unknown, args: unknown[]): unknown {
  const result = task(context, page, ...args)
  if (isAsyncIterable(result)) {
    throw new TypeError('A page cannot be a stream. Return its result, or a promise of it.')
  }
  return result
}

/** Binds a read whose data is a list of pages. Its run loads all of them again, and `loadMore` appends one. */
export class PagesBinding extends ReadBinding {
  declare private extended?: { base: State; state: State & PagesFields }
  declare private lookahead?: { results: unknown; nextPage: unknown; hasMore: boolean }
  /** The pages that a reload has so far, and the data that they will replace. */
  declare private partial?: { runId: string; replaces: unknown; results: unknown[] }

  constructor(props: RequestProps, scope: Scope) {
    super(props, scope)
    this.configure()
  }

  override read(props: RequestProps): State & PagesFields {
    const base = super.read(props)
    // Cursors come from confirmed data: the server does not know an optimistic item.
    const results = base.data && !base.isPreviousData ? this.loaded() : undefined
    const hasMore = !!results && this.hasMore(results, props)
    if (this.extended?.base === base && this.extended.state.hasMore === hasMore) return this.extended.state
    const isLoadingMore = !!results && !!this.handle.context.run?.call.pageTask
    return (this.extended = { base, state: { ...base, hasMore, isLoadingMore } }).state
  }

  protected override memberNames(): readonly string[] {
    return [...super.memberNames(), 'loadMore']
  }

  protected override createMember(name: string): unknown {
    return name === 'loadMore' ? () => this.loadMore() : super.createMember(name)
  }

  protected override commit(previous: RequestProps, wasOwnRender: boolean): void {
    super.commit(previous, wasOwnRender)
    this.configure()
  }

  private configure(): void {
    const { options } = this.props
    this.handle.driver.config = { task: (context, ...args) => this.loadAll(context, args), options }
  }

  private loaded(): readonly unknown[] | undefined {
    const { hasData, confirmed } = this.handle.context
    return hasData && Array.isArray(confirmed) ? confirmed : undefined
  }

  private hasMore(results: readonly unknown[], props: RequestProps): boolean {
    const { nextPage } = props.options as Paging
    if (this.lookahead?.results !== results || this.lookahead.nextPage !== nextPage) {
      this.lookahead = { results, nextPage, hasMore: !!pageAfter(results, props) }
    }
    return this.lookahead.hasMore
  }

  private loadMore(): void {
    this.sync()
    const { status, isDetached } = this.handle.context
    if (isDetached) return
    const results = this.loaded()
    // The page that failed is the first.
    if (!results) return status === 'error' ? this.send({ type: 'reload' }) : undefined
    const asked = pageAfter(results, this.props)
    if (!asked) return
    this.send({
      type: 'loadMore',
      task: (context, ...args) => {
        // A write may have changed the last page since, and with it the cursor.
        const [page] = pageAfter(this.loaded() ?? results, this.props) ?? asked
        return loadPage(this.props, context, page, args)
      },
    })
  }

  /** Loads as many pages as there are, each named by the new result before it. */
  private loadAll(context: TaskContext, args: unknown[]): unknown {
    const { props, partial } = this
    const { runId, attempt, signal } = context
    const replaces = this.loaded()
    // A retry goes on at the page that failed, unless a write has made the pages before it doubtful.
    const goesOn = attempt > 1 && partial?.runId === runId && partial.replaces === replaces
    const results = goesOn ? [...partial.results] : []
    const progress = (this.partial = { runId, replaces, results })

    const take = (result: unknown): unknown => (signal.aborted ? undefined : (results.push(result), proceed()))
    const proceed = (): unknown => {
      while (results.length < (replaces?.length || 1)) {
        const next = pageAfter(results, props)
        if (!next) break
        const result = loadPage(props, context, next[0], args)
        if (isThenable(result)) return Promise.resolve(result).then(take)
        results.push(result)
      }
      if (this.partial === progress) this.partial = undefined
      return results
    }
    return proceed()
  }
}
