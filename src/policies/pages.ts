// A list of pages: which page comes next, and which `page` value loaded each result.
import { guarded } from '../errors/guarded'
import { rejectOption } from './checkAmount'
import type { Cursor } from './freshness'
import { isEqual } from './isEqual'
import { isObject } from './kinds'

/** The end of a list at which a page is added. */
export type Direction = 'next' | 'previous'

type Results = readonly unknown[]

/** The way from one page to another. */
export interface PageRules {
  readonly firstPage?: unknown
  readonly nextPage: (lastResult: unknown, results: Results) => unknown
  readonly previousPage?: (firstResult: unknown, results: Results) => unknown
  readonly maxPages?: number
}

/** The results of some pages, and the cursor of each. */
export interface PageList {
  readonly results: Results
  readonly cursors: readonly Cursor[]
}

export const noPages: PageList = { results: [], cursors: [] }

/** Throws a `TypeError` that names the first option that is wrong. */
export function checkPageRules(rules: Partial<PageRules> | undefined): void {
  const { nextPage, previousPage = nextPage, maxPages = 1 } = rules ?? {}
  if (typeof nextPage !== 'function') rejectOption('nextPage', 'a function', nextPage)
  if (typeof previousPage !== 'function') rejectOption('previousPage', 'a function', previousPage)
  checkPageCount('maxPages', maxPages)
}

export function checkPageCount(name: string, count: unknown): void {
  if (typeof count !== 'number' || count < 1 || count !== Math.floor(count)) {
    rejectOption(name, 'a whole number of 1 or more', count)
  }
}

export function isSameCursor(a: Cursor, b: Cursor): boolean {
  return !!a && !!b && (a[0] === b[0] || (isObject(a[0]) && isEqual(a[0], b[0])))
}

/** The page that these results name at one of their ends. */
function named(results: Results, direction: Direction, rules: PageRules): Cursor {
  const page =
    direction === 'next'
      ? guarded('nextPage', rules.nextPage, results.at(-1), results)
      : guarded('previousPage', rules.previousPage, results[0], results)
  return page === undefined || page === null ? undefined : [page]
}

export function hasCursor({ cursors }: PageList, cursor: Cursor): boolean {
  return cursors.some((each) => isSameCursor(each, cursor))
}

/** The page to load beyond one end of a list. A page that is in the list already ends it, or it would show twice. */
export function pageBeyond(list: PageList, direction: Direction, rules: PageRules): Cursor {
  if (!list.results.length) return direction === 'next' ? [rules.firstPage] : undefined
  const cursor = named(list.results, direction, rules)
  return hasCursor(list, cursor) ? undefined : cursor
}

/** A list with one more page, and beyond `maxPages`, without those at its far end. */
export function withPage(list: PageList, direction: Direction, page: PageList, maxPages = Infinity): PageList {
  const join = <V>(kept: readonly V[], added: readonly V[]): V[] =>
    direction === 'next' ? [...kept, ...added].slice(-maxPages) : [...added, ...kept].slice(0, maxPages)
  return { results: join(list.results, page.results), cursors: join(list.cursors, page.cursors) }
}

/** Where a reload starts. A list that only grows forwards always begins at `firstPage`. */
export function startOf({ cursors }: PageList, { firstPage, previousPage, maxPages }: PageRules): Cursor {
  return (previousPage || maxPages ? cursors[0] : undefined) ?? [firstPage]
}

/** The cursors of results that no task has loaded, such as `initialData`, if they were loaded in order. */
export function guessCursors(results: Results, rules: PageRules): Cursor[] {
  return results.map((_, index) => {
    if (index) return named(results.slice(0, index), 'next', rules)
    return named(results, 'previous', rules) ? undefined : [rules.firstPage]
  })
}

/**
 * The cursors of results that the app has made of an old list. A result stands for the old one that it is, or else
 * that leads to the same page, or else that was beside the same neighbour. One that stands for none has no cursor.
 */
export function followCursors(old: PageList, results: Results, rules: PageRules): Cursor[] {
  const free = new Set(old.results.keys())
  const places: (number | undefined)[] = []
  const match = (placeOf: (index: number) => number | undefined, order = [...results.keys()]): void => {
    for (const index of order) {
      const place = free.size && places[index] === undefined ? placeOf(index) : undefined
      if (place !== undefined && free.delete(place)) places[index] = place
    }
  }
  const leadsTo = (list: Results, index: number): Cursor => named(list.slice(0, index + 1), 'next', rules)

  match((index) => (Object.is(results[index], old.results[index]) ? index : undefined))
  match((index) => [...free].find((place) => Object.is(results[index], old.results[place])))
  match((index) => {
    const next = leadsTo(results, index)
    return next && [...free].find((place) => isSameCursor(next, leadsTo(old.results, place)))
  })
  if (!places.length) {
    // Old cursors that the results lead back to would end the list, so they cannot be theirs.
    const isInPlace = results.length === old.results.length && !hasCursor(old, named(results, 'next', rules))
    return isInPlace ? [...old.cursors] : guessCursors(results, rules)
  }
  match((index) => (places[index - 1] ?? NaN) + 1)
  match((index) => (places[index + 1] ?? NaN) - 1, [...results.keys()].reverse())
  return results.map((_, index) => old.cursors[places[index] ?? -1])
}
