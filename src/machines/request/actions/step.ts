import { assign, enqueueActions, type ActionFunction, type AnyActorRef } from 'xstate'
import type { RequestContext } from '../context'
import type { DelayName } from '../delays'
import type { ChartEvent } from '../events'

/** What an action that raises no event works with. */
export class Draft {
  /** A copy of the context: what the action writes to it is assigned. */
  declare readonly context: RequestContext
  declare private readonly actor: AnyActorRef

  constructor(context: RequestContext, actor: AnyActorRef) {
    this.context = context
    this.actor = actor
  }

  /** Does this once the new snapshot is stored. Every side effect, and most user code, runs this way. */
  defer(effect: () => void): void {
    // XState's pure functions, such as `transition`, stand in another actor: they must cause nothing.
    if (this.actor === this.context.driver.actor) this.context.driver.defer(effect)
  }
}

/** What an action works with. */
export class Step extends Draft {
  declare private readonly enqueue: Enqueue
  /** Kept until the context is assigned, because a named delay reads it. */
  declare readonly timers: [DelayName, ChartEvent][]

  constructor(context: RequestContext, actor: AnyActorRef, enqueue: Enqueue) {
    super(context, actor)
    this.enqueue = enqueue
    this.timers = []
  }

  raise(event: ChartEvent): void {
    this.enqueue.raise(event)
  }

  /** Raises an event after a named delay, in place of the last one raised with that delay. */
  raiseAfter(delay: DelayName, event: ChartEvent): void {
    this.cancel(delay)
    this.timers.push([delay, event])
  }

  cancel(delay: DelayName): void {
    this.enqueue.cancel(delay)
  }
}

/** A named action of the chart, typed by the events that the chart calls it with. */
export type Action<E = never> = (step: Step, event: E) => void

/** An action that raises no event, and so can be a bare `assign`. That costs half as much. */
export type DraftAction<E = never> = (draft: Draft, event: E) => void

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- XState's own bound for an action of any machine
type BuiltInAction = ActionFunction<any, any, any, any, any, any, any, any, any>

type Enqueue = Parameters<
  Parameters<
    typeof enqueueActions<RequestContext, ChartEvent, undefined, ChartEvent, never, never, never, DelayName>
  >[0]
>[0]['enqueue']

/** Makes one XState action of ours. However much it changes, that costs one `assign`, and so one new snapshot. */
export function toXStateAction(action: Action): BuiltInAction {
  return enqueueActions<RequestContext, ChartEvent, undefined, ChartEvent, never, never, never, DelayName>(
    ({ context, event, self, enqueue }) => {
      const step = new Step({ ...context }, self, enqueue)
      action(step, event as never)
      const changes = changesBetween(context, step.context)
      if (changes) enqueue.assign(() => changes)
      for (const [delay, event] of step.timers) enqueue.raise(event, { id: delay, delay })
    },
  )
}

export function toAssign(action: DraftAction): BuiltInAction {
  return assign(({ context, event, self }: { context: RequestContext; event: unknown; self: AnyActorRef }) => {
    const draft = new Draft({ ...context }, self)
    action(draft, event as never)
    return changesBetween(context, draft.context) ?? {}
  }) as BuiltInAction
}

function changesBetween<C extends object>(before: C, after: C): Partial<C> | undefined {
  let changes: Partial<C> | undefined
  for (const key in after) if (after[key] !== before[key]) (changes ??= {} as Partial<C>)[key] = after[key]
  return changes
}
