// Makes a read's data a list of pages. Its run loads all of them again, and a `loadMore` adds one.
import type { Config, PageLoad, RequestContext, Revision } from '../machines/request/context'
import { AttemptContext } from '../machines/request/effects/Attempt'
import type { TaskContext } from '../machines/request/task'
import type { Cursor, Freshness } from '../policies/freshness'
import { isAsyncIterable, isThenable } from '../policies/kinds'
import { followCursors, guessCursors, hasCursor, isSameCursor, noPages } from '../policies/pages'
import { pageBeyond, startOf, withPage, type Direction, type PageList, type PageRules } from '../policies/pages'

/** Confirmed data, the cursors that are known for it, and any run that is under way. */
export type Loaded = Pick<RequestContext, 'confirmed' | 'cursors'> & Partial<Pick<RequestContext, 'run'>>

/** The cursors of the lists that runs have made, on their way to the chart: a run's result is only the array. */
const madeWith = /* @__PURE__ */ new WeakMap<object, PageList['cursors']>()

/** The pages that each reload has so far, and the data that they will replace. */
const reloads = /* @__PURE__ */ new WeakMap<Revision, { replaces: unknown; list: PageList }>()

function toResult({ results, cursors }: PageList): unknown {
  madeWith.set(results, cursors)
  return results
}

/** The list that this data is. Data from storage, or from `setData`, may be anything. */
export function listOf({ confirmed: results, cursors }: Loaded, rules: PageRules): PageList {
  if (!Array.isArray(results)) return noPages
  return { results, cursors: cursors?.length === results.length ? cursors : guessCursors(results, rules) }
}

function cursorsFor(data: unknown, before: Freshness, rules: PageRules): Freshness['cursors'] {
  if (!Array.isArray(data)) return undefined
  if (before.hasData && data === before.confirmed) return before.cursors
  return madeWith.get(data) ?? followCursors(before.hasData ? listOf(before, rules) : noPages, data, rules)
}

/** What the chart needs to load a list, made of a task that loads one page. */
export function paged(loadOne: Config['task'], rules: PageRules): Required<Pick<Config, 'task' | 'cursorsFor'>> {
  function task(context: TaskContext, ...args: unknown[]): unknown {
    const { call, driver, sent } = AttemptContext.attemptOf(context as AttemptContext)
    const request = driver.actor?.getSnapshot().context as RequestContext
    const list = request.hasData ? listOf(request, rules) : noPages
    const load = (cursor: Cursor): unknown => {
      const result = loadOne(context, cursor?.[0], ...args)
      if (!isAsyncIterable(result)) return result
      throw new TypeError('A page cannot be a stream. Return its result, or a promise of it.')
    }
    return call.page instanceof FurtherPage
      ? load(call.page.aim(list, rules))
      : reload(list, rules, sent, context, load)
  }
  return { task, cursorsFor: (data, before) => cursorsFor(data, before, rules) }
}

/** Loads as many pages as there are, each named by the new result before it. */
function reload(
  old: PageList,
  rules: PageRules,
  sent: Revision,
  context: TaskContext,
  load: (cursor: Cursor) => unknown,
): unknown {
  const count = Math.min(old.results.length || 1, rules.maxPages ?? Infinity)
  const earlier = reloads.get(sent)
  // A retry goes on at the page that failed, unless a write has made the pages before it doubtful.
  const goesOn = context.attempt > 1 && earlier?.replaces === old.results
  const progress = { replaces: old.results, list: goesOn ? earlier.list : noPages }
  reloads.set(sent, progress)

  /** The page that the reload began with led to others, and does no more, so it is no way into the list. */
  const isDeadEnd = ({ results, cursors }: PageList): boolean =>
    results.length === 1 &&
    !isSameCursor(cursors[0], [rules.firstPage]) &&
    !pageBeyond({ results, cursors }, 'next', rules) &&
    (old.results.length > 1 || !!pageBeyond(old, 'next', rules))

  const add = (cursor: Cursor, result: unknown): void => {
    progress.list = withPage(progress.list, 'next', { results: [result], cursors: [cursor] })
  }
  const nextCursor = (): Cursor => {
    if (!progress.list.results.length) return startOf(old, rules)
    if (isDeadEnd(progress.list)) progress.list = noPages
    return progress.list.results.length < count ? pageBeyond(progress.list, 'next', rules) : undefined
  }
  const proceed = (): unknown => {
    for (let next = nextCursor(); next; next = nextCursor()) {
      const [cursor, result] = [next, load(next)]
      if (isThenable(result)) {
        return Promise.resolve(result).then((value) => context.signal.aborted || (add(cursor, value), proceed()))
      }
      add(cursor, result)
    }
    reloads.delete(sent)
    return toResult(progress.list)
  }
  return proceed()
}

/** One `loadMore` or `loadPrevious`, as the call that runs it holds it. */
export class FurtherPage implements PageLoad {
  /** The cursor of the page that it goes beside. */
  #neighbour: Cursor
  #cursor: Cursor
  #rules: PageRules

  constructor(
    readonly direction: Direction,
    cursor: Cursor,
    rules: PageRules,
  ) {
    this.#cursor = cursor
    this.#rules = rules
  }

  /** The cursor for an attempt. A write may have changed the list since the last, and with it the cursor. */
  aim(list: PageList, rules: PageRules): Cursor {
    const cursor = pageBeyond(list, this.direction, (this.#rules = rules))
    if (cursor) [this.#cursor, this.#neighbour] = [cursor, this.#endOf(list)]
    return this.#cursor
  }

  follows(data: unknown, before: Freshness): boolean {
    const rules = this.#rules
    return (
      Array.isArray(data) &&
      this.#isBeyond(listOf({ confirmed: data, cursors: cursorsFor(data, before, rules) }, rules))
    )
  }

  addTo(known: Freshness, result: unknown): unknown {
    const { direction } = this
    const cursor = this.#cursor
    const rules = this.#rules
    const list = listOf(known, rules)
    // A patch or restored data may have changed the list. The page must neither leave a gap nor show twice.
    const fits = this.#isBeyond(list) || (isSameCursor(this.#endOf(list), this.#neighbour) && !hasCursor(list, cursor))
    if (!fits && list.results.length) return list.results
    return toResult(withPage(list, direction, { results: [result], cursors: [cursor] }, rules.maxPages))
  }

  #isBeyond(list: PageList): boolean {
    return isSameCursor(pageBeyond(list, this.direction, this.#rules), this.#cursor)
  }

  #endOf({ cursors }: PageList): Cursor {
    return cursors.at(this.direction === 'next' ? -1 : 0)
  }
}
