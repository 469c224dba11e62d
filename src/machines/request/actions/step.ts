import { enqueueActions, type ActionFunction, type AnyActorRef } from 'xstate'
import type { RequestContext } from '../context'
import type { DelayName } from '../delays'
import type { ChartEvent } from '../events'

/** What an action works with. Nothing happens until XState runs the result, so transitions stay pure. */
export interface Step {
  /** A copy of the context: what the action writes to it is assigned. */
  readonly context: RequestContext
  raise(event: ChartEvent): void
  /** Raises an event after a named delay, in place of the last one raised with that delay. */
  raiseAfter(delay: DelayName, event: ChartEvent): void
  cancel(delay: DelayName): void
  /** Does this once the new snapshot is stored. Every side effect, and most user code, runs this way. */
  defer(effect: () => void): void
}

/** A named action of the chart, typed by the events that the chart calls it with. */
export type Action<E = never> = (step: Step, event: E) => void

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- XState's own bound for an action of any machine
type BuiltInAction = ActionFunction<any, any, any, any, any, any, any, any, any>

type Enqueue = Parameters<
  Parameters<
    typeof enqueueActions<RequestContext, ChartEvent, undefined, ChartEvent, never, never, never, DelayName>
  >[0]
>[0]['enqueue']

class ActionStep implements Step {
  declare readonly context: RequestContext
  declare private readonly enqueue: Enqueue
  /** Kept until the context is assigned, because a named delay reads it. */
  declare timers: (() => void)[] | undefined

  constructor(context: RequestContext, enqueue: Enqueue) {
    this.context = context
    this.enqueue = enqueue
    this.timers = undefined
  }

  raise(event: ChartEvent): void {
    this.enqueue.raise(event)
  }

  raiseAfter(delay: DelayName, event: ChartEvent): void {
    this.cancel(delay)
    ;(this.timers ??= []).push(() => this.enqueue.raise(event, { id: delay, delay }))
  }

  cancel(delay: DelayName): void {
    this.enqueue.cancel(delay)
  }

  defer(effect: () => void): void {
    this.enqueue(function defer({ context, self }) {
      context.driver.defer(effect, self as AnyActorRef)
    })
  }
}

/** Makes one XState action of ours. However much it changes, that costs one `assign`, and so one new snapshot. */
export function toXStateAction(action: Action): BuiltInAction {
  return enqueueActions<RequestContext, ChartEvent, undefined, ChartEvent, never, never, never, DelayName>(
    ({ context, event, enqueue }) => {
      const step = new ActionStep({ ...context }, enqueue)
      action(step, event as never)
      const changes = changesBetween(context, step.context)
      if (changes) enqueue.assign(() => changes)
      step.timers?.forEach((start) => start())
    },
  )
}

function changesBetween<C extends object>(before: C, after: C): Partial<C> | undefined {
  let changes: Partial<C> | undefined
  for (const key in after) if (after[key] !== before[key]) (changes ??= {} as Partial<C>)[key] = after[key]
  return changes
}
