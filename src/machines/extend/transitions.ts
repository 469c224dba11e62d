import type { AddedState, EventTransition, Extension, Names, Point, Transitions } from './Extension'

/** How a state can be reached: from a rerouted point, or by an event of the extension's own `on`. */
export type Origin = Point | 'event'

export function listOf<T>(value: T | readonly T[] | undefined): T[] {
  return value === undefined ? [] : ([value].flat() as T[])
}

/** Transitions in their long form. */
export function normalize(transitions: Transitions<Names, EventTransition> | undefined): EventTransition[] {
  return listOf(transitions).map((transition) => (typeof transition === 'string' ? { target: transition } : transition))
}

/** Every transition that leaves a state. */
export function transitionsOf({ on = {}, after = {}, always, invoke }: AddedState): EventTransition[] {
  return [...Object.values(on), ...Object.values(after), always, invoke?.onDone, invoke?.onError].flatMap(normalize)
}

/** The events that an extension handles. */
export function eventsOf({ on, states = {} }: Extension): Set<string> {
  return new Set([on, ...Object.values(states).map((state) => state.on)].flatMap((map) => Object.keys(map ?? {})))
}

/** The origins of each state that can be reached. They decide what `$proceed` and `$retry` mean in it. */
export function originsOf({ reroute = {}, on = {}, states = {} }: Extension): Map<string, Origin[]> {
  const origins = new Map<string, Origin[]>()
  const follow = (transitions: EventTransition[], origin: Origin): void => {
    for (const { target = '' } of transitions) {
      const known = origins.get(target) ?? []
      if (!Object.hasOwn(states, target) || known.includes(origin)) continue
      origins.set(target, [...known, origin])
      follow(transitionsOf(states[target]!), origin)
    }
  }
  for (const [point, transitions] of Object.entries(reroute)) follow(normalize(transitions), point as Point)
  follow(Object.values(on).flatMap(normalize), 'event')
  return origins
}

/** The delay after which an added state leads to an attempt, if it has one. `nextRunAt` counts down to it. */
export function delayBeforeAttempt({ after = {} }: AddedState, origins: readonly Origin[]): string | undefined {
  const isBeforeAttempt = origins.every((origin) => origin === 'start' || origin === 'attempt')
  return Object.keys(after).find((delay) =>
    normalize(after[delay]).some(({ target }) => target === '$retry' || (target === '$proceed' && isBeforeAttempt)),
  )
}
