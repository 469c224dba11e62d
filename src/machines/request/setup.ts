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

/** A state, and the transitions of one, that use only the guards, actions and delays of this setup. */
export type State<Setup extends { createStateConfig(config: never): unknown }> = Parameters<
  Setup['createStateConfig']
>[0]
export type Transitions<Setup extends { createStateConfig(config: never): unknown }> =
  State<Setup> extends { on?: infer On } ? On : never

/** The `params` of a guard or an action that reads its event. On any other event, it does not compile. */
export const event = <E>(scope: { event: E }): E => scope.event

/** What an action that raises no event works with. */
export interface Draft {
  /** A copy of the context: what the action writes to it is assigned. */
  readonly context: RequestContext
  /** Does this once the new snapshot is stored. Every side effect, and most user code, runs this way. */
  defer(effect: () => void): void
}

/** What an action works with. */
export interface Step extends Draft {
  raise(event: ChartEvent): void
  /** Raises an event after a named delay, in place of the last one raised with that delay. */
  raiseAfter(delay: DelayName, event: ChartEvent): void
  cancel(delay: DelayName): void
}

export function draftOf(context: RequestContext, self: AnyActorRef): Draft {
  const { driver } = context
  // XState's pure functions, such as `transition`, stand in another actor: they must cause nothing.
  return { context: { ...context }, defer: (effect) => self === driver.actor && driver.defer(effect) }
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
        const step = draftOf(context, self) as Step
        // Kept until the context is assigned, because a named delay reads it.
        const timers: [DelayName, ChartEvent][] = []
        step.raise = enqueue.raise
        step.cancel = enqueue.cancel
        step.raiseAfter = (delay, event) => {
          enqueue.cancel(delay)
          timers.push([delay, event])
        }
        action(step, event as never)
        const changes = changesBetween(context, step.context)
        if (changes) enqueue.assign(() => changes)
        for (const [delay, event] of timers) enqueue.raise(event, { id: delay, delay })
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
