import { CancelledError, isCancelled } from '../errors/classes'
import type { ChartEvent, RequestContext } from '../machines/request/context'
import type { Waiter } from '../machines/request/events'
import type { PagesMembers } from '../machines/request/pages'
import type { AsyncState } from '../machines/request/state'
import { pageBeyond, type Direction, type PageRules } from '../policies/pages'
import { awaited } from './actions'
import { hasSameFields } from './hasSameFields'
import { FurtherPage, listOf, type Loaded } from './pages'

type State = AsyncState<unknown>
type Members = PagesMembers<unknown>

/** The request that loads a list. */
export interface PagedRequest {
  readonly handle: { readonly context: RequestContext }
  getRules(): PageRules
  /** Called when there is a page to load. */
  prepare?(): void
  send(event: ChartEvent): void
}

/** Asks for one more page. With a waiter, it waits for a run that is under way, and without, it is ignored then. */
export function loadFurther(request: PagedRequest, direction: Direction, waiter?: Waiter): void {
  const { handle } = request
  const { context } = handle
  const { args, hasData, confirmed, status } = context

  const takeTurn = (): void =>
    handle.context.args === args
      ? loadFurther(request, direction, waiter)
      : waiter?.reject(new CancelledError('superseded'))
  const awaitTurn = (): void => {
    const { run, delayed } = handle.context
    const call = (run ?? delayed)?.call
    if (!call) return waiter?.reject(new CancelledError('dropped'))
    ;(call.waiters ??= []).push({
      resolve: takeTurn,
      reject: (error) => (isCancelled(error) && error.reason !== 'superseded' ? waiter?.reject(error) : takeTurn()),
    })
  }
  if (context.run ?? context.delayed) return waiter && awaitTurn()

  const rules = request.getRules()
  const hasPages = hasData && Array.isArray(confirmed)
  const cursor = hasPages ? pageBeyond(listOf(context, rules), direction, rules) : undefined
  if (hasPages && !cursor) return waiter?.resolve(confirmed)
  request.prepare?.()
  if (handle.context.isDetached) return waiter?.reject(new CancelledError('unmounted'))
  if (!cursor) {
    // The page that is missing is the first.
    if (waiter || status === 'error') request.send({ type: 'reload', waiter })
    return
  }
  // From a callback, the event waits in the actor's mailbox, and another run may start before it.
  request.send({
    type: 'loadMore',
    page: new FurtherPage(direction, cursor, rules),
    waiter,
    onBusy: waiter && awaitTurn,
  })
}

type Ends = { of: object; hasMore: boolean; hasPrevious: boolean }

/** Adds the fields and the actions of a list to the state of one call site. */
export class PagesView {
  readonly #actions: Pick<Members, `load${string}` & keyof Members>
  #ends?: Ends
  #shown?: { of: object; state: State }

  constructor(getRequest: () => PagedRequest) {
    const load = (direction: Direction, waiter?: Waiter): void => loadFurther(getRequest(), direction, waiter)
    this.#actions = {
      loadMore: () => load('next'),
      loadPrevious: () => load('previous'),
      loadMoreAsync: () => awaited((waiter) => load('next', waiter)),
      loadPreviousAsync: () => awaited((waiter) => load('previous', waiter)),
    }
  }

  /** `loaded` is the confirmed data behind `base`, if any: the server does not know an optimistic item. */
  of(base: State, rules: PageRules, loaded?: Loaded): State {
    const { hasMore, hasPrevious } = this.#endsOf(rules, loaded)
    const direction = loaded?.run?.call.page?.direction
    const fields = {
      hasMore,
      hasPrevious,
      isLoadingMore: direction === 'next',
      isLoadingPrevious: direction === 'previous',
    }
    const of = { base, ...fields }
    if (this.#shown && hasSameFields(this.#shown.of, of)) return this.#shown.state
    return (this.#shown = { of, state: { ...base, ...fields, ...this.#actions } }).state
  }

  #endsOf(rules: PageRules, loaded: Loaded = { confirmed: undefined }): Ends {
    const { confirmed, cursors } = loaded
    const of = { confirmed, cursors, next: rules.nextPage, previous: rules.previousPage }
    if (this.#ends && hasSameFields(this.#ends.of, of)) return this.#ends
    const list = listOf(loaded, rules)
    const has = (direction: Direction): boolean => Array.isArray(confirmed) && !!pageBeyond(list, direction, rules)
    return (this.#ends = { of, hasMore: has('next'), hasPrevious: has('previous') })
  }
}
