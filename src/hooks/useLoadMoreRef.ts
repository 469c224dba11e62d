import * as React from 'react'
import type { PagesMembers } from '../machines/request/pages'
import type { AsyncState } from '../machines/request/state'
import { checkChoice, rejectOption } from '../policies/checkAmount'

/** The options of `useLoadMoreRef`. */
export interface LoadMoreOptions {
  /** Starts loading this far before the element is in view, as in `'400px'`. Default `'0px'`. */
  rootMargin?: string
  /** The end of the list that the element is at. Default `next`. */
  direction?: 'next' | 'previous'
}

type List = PagesMembers<unknown> & Pick<AsyncState<unknown>, 'args' | 'isFetching' | 'lastError' | 'runCount'>

/**
 * A ref for an element at the end of a list, which loads pages for as long as it is in view. It waits for a run that
 * is under way, and stops at a failure or the end.
 *
 * @example
 * const list = useResource(posts(topic))
 * return <ul>{rows}<li ref={useLoadMoreRef(list, { rootMargin: '400px' })} /></ul>
 */
export function useLoadMoreRef(result: List, options: LoadMoreOptions = {}): (element: Element | null) => void {
  const { rootMargin, direction = 'next' } = options
  if (typeof result?.loadMore !== 'function') rejectOption('result', 'that of a list of pages', result)
  if (rootMargin !== undefined && typeof rootMargin !== 'string') rejectOption('rootMargin', 'a string', rootMargin)
  checkChoice('direction', direction, ['next', 'previous'])

  const [element, setElement] = React.useState<Element | null>(null)
  const { args, isFetching, lastError, runCount } = result
  const [hasPage, load, isOtherEndLoading] =
    direction === 'next'
      ? [result.hasMore, result.loadMore, result.isLoadingPrevious]
      : [result.hasPrevious, result.loadPrevious, result.isLoadingMore]
  const mayLoad = hasPage && !isFetching && lastError === undefined

  // With `maxPages` and both ends in view, each would bring back what the other has just dropped, for ever.
  const droppedFrom = React.useRef<unknown>(null)
  React.useEffect(() => {
    if (!hasPage) droppedFrom.current = isOtherEndLoading ? args : null
  }, [hasPage, isOtherEndLoading, args])

  // Each run gets a new observer, whose first report says where the element is now that the page is in.
  React.useEffect(() => {
    if (!element || !mayLoad || typeof IntersectionObserver === 'undefined') return
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.at(-1)?.isIntersecting) droppedFrom.current = null
        else if (droppedFrom.current !== args) load()
      },
      // Only `scrollMargin` reaches into a box that scrolls. It covers the window too, where the two would add up.
      'scrollMargin' in IntersectionObserver.prototype ? { scrollMargin: rootMargin } : { rootMargin },
    )
    observer.observe(element)
    return () => observer.disconnect()
  }, [element, mayLoad, load, rootMargin, args, runCount])

  return setElement
}
