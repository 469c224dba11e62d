// The public types that `useAsyncPages` and paged resources share.

/** The way from one page to another. `T` is the result of one page, and `P` the `page` that the task gets. */
export interface PageOptions<T, P> {
  /** The `page` that the task gets first: a number, a cursor, a URL. */
  firstPage: P
  /** The `page` after these results, or `undefined` or `null` at the end. Must be pure: it runs during render. */
  nextPage: (lastResult: T, results: readonly T[]) => NoInfer<P> | null | undefined
  /** The `page` before these results, or `undefined` or `null` at the start. Must be pure. */
  previousPage?: (firstResult: T, results: readonly T[]) => NoInfer<P> | null | undefined
  /** Loading beyond this many pages drops those at the far end. Default: all are kept. */
  maxPages?: number
}

/** What the result of a list has beside that of a read. `T` is the result of one page. */
export type PagesMembers<T> = {
  /** `nextPage` names a page after those that are loaded. */
  readonly hasMore: boolean
  /** `previousPage` names a page before those that are loaded. */
  readonly hasPrevious: boolean
  /** A `loadMore` is under way, its retries included. */
  readonly isLoadingMore: boolean
  /** A `loadPrevious` is under way, its retries included. */
  readonly isLoadingPrevious: boolean
  /** Loads the next page in the background, or the one that failed. Ignored during another run, and at the end. */
  readonly loadMore: () => void
  /** As `loadMore`, in the other direction. */
  readonly loadPrevious: () => void
  /** Loads the next page, after any run that is under way. Resolves with all the pages, or rejects as `runAsync` does. */
  readonly loadMoreAsync: () => Promise<T[]>
  /** As `loadMoreAsync`, in the other direction. */
  readonly loadPreviousAsync: () => Promise<T[]>
}

/** Not for apps: it marks the chart of a paged resource, so that each hook's result has the members of a list. */
export type PagedMark = { readonly '~isPaged': true }

/** The members that a result with the data `T` has because of its chart `M`. */
export type PagesMembersOf<T, M> = M extends PagedMark
  ? T extends (infer Page)[]
    ? PagesMembers<Page>
    : never
  : unknown
