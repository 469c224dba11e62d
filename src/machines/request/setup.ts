import { enqueueActions, setup, type ActionFunction, type AnyActorRef } from 'xstate'
import type { ChartEvent, RequestContext } from './context'
import type { DelayName, TransitionMeta } from './names'
import type { StateMeta } from './state'

/** The types of the chart. Each feature extends the one before it with its own guards, actions and delays. */
export const base = /* @__PURE__ */ setup({
  types: {} as {
    context: RequestContext
    events: ChartEvent
    input: unknown
    meta: StateMeta
    transitionMeta: TransitionMeta
  },
})

/** The `params` of a guard or an action that reads its event. On any other event, it does not compile. */
export const event = <E>(scope: { event: E }): E => scope.event

/** What an action that raises no event works with. */
export class Draft {
  readonly #actor: AnyActorRef
  constructor(
    /** A copy of the context: what the action writes to it is assigned. */
    readonly context: RequestContext,
    actor: AnyActorRef,
  ) {
    this.#actor = actor
  }

  /** Does this once the new snapshot is stored. Every side effect, and most user code, runs this way. */
  defer(effect: () => void): void {
    // XState's pure functions, such as `transition`, stand in another actor: they must cause nothing.
    if (this.#actor === this.context.driver.actor) this.context.driver.defer(effect)
  }
}

/** What an action works with. */
export class Step extends Draft {
  /** Kept until the context is assigned, because a named delay reads it. */
  readonly timers: [DelayName, ChartEvent][] = []
  readonly #enqueue: { raise(event: ChartEvent): void; cancel(id: string): void }

  constructor(
    context: RequestContext,
    actor: AnyActorRef,
    enqueue: { raise(event: ChartEvent): void; cancel(id: string): void },
  ) {
    super(context, actor)
    this.#enqueue = enqueue
  }

  raise(event: ChartEvent): void {
    this.#enqueue.raise(event)
  }

  /** Raises an event after a named delay, in place of the last one raised with that delay. */
  raiseAfter(delay: DelayName, event: ChartEvent): void {
    this.cancel(delay)
    this.timers.push([delay, event])
  }

  cancel(delay: DelayName): void {
    this.#enqueue.cancel(delay)
  }
}

/** An action that takes only some events needs the event as its `params`. */
type ParamsOf<Action> = Action extends (step: Step, event: ChartEvent) => void
  ? undefined
  : Action extends (step: Step, event: infer E extends object) => void
    ? E
    : never

type Actions<Steps> = {
  [Name in keyof Steps]: ActionFunction<
    RequestContext,
    ChartEvent,
    ChartEvent,
    ParamsOf<Steps[Name]>,
    never,
    never,
    never,
    never,
    never
  >
}

/** Makes XState actions of plain functions. However much one changes, that costs one `assign`, and so one snapshot. */
export function steps<Steps extends Record<string, (step: Step, event: never) => void>>(all: Steps): Actions<Steps> {
  const actions = Object.entries(all).map(([name, action]) => [
    name,
    enqueueActions<RequestContext, ChartEvent, undefined, ChartEvent, never, never, never, DelayName>(
      ({ context, event, self, enqueue }) => {
        const step = new Step({ ...context }, self, enqueue)
        action(step, event as never)
        const changes = changesBetween(context, step.context)
        if (changes) enqueue.assign(() => changes)
        for (const [delay, event] of step.timers) enqueue.raise(event, { id: delay, delay })
      },
    ),
  ])
  return Object.fromEntries(actions) as Actions<Steps>
}

function changesBetween<C extends object>(before: C, after: C): Partial<C> | undefined {
  let changes: Partial<C> | undefined
  for (const key in after) if (after[key] !== before[key]) (changes ??= {} as Partial<C>)[key] = after[key]
  return changes
}
