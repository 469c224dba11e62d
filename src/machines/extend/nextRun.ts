import { assign, type AnyActor, type AnyActorRef, type AnyStateMachine } from 'xstate'
import type { AddedState } from './Extension'
import type { MachineScope } from './implement'
import { normalize, type Origin } from './transitions'

/** The delay after which an added state leads to an attempt, if it has one. `nextRunAt` counts down to it. */
export function delayBeforeAttempt({ after = {} }: AddedState, origins: readonly Origin[]): string | undefined {
  const isBeforeAttempt = origins.every((origin) => origin === 'start' || origin === 'attempt')
  return Object.keys(after).find((delay) =>
    normalize(after[delay]).some(({ target }) => target === '$retry' || (target === '$proceed' && isBeforeAttempt)),
  )
}

/** Sets `nextRunAt`. It asks the running chart for the delay, because `provide` may have swapped it. */
export function createNoteNextRun(): unknown {
  return assign((scope: MachineScope & { self: AnyActorRef }, { delay }: { delay: string }) => {
    const { delays } = ((scope.self as AnyActor).logic as AnyStateMachine).implementations
    const wait: unknown = delays[delay] ?? +delay
    const ms = (typeof wait === 'function' ? wait(scope) : wait) as number
    return { nextRunAt: scope.context.driver.environment.now() + ms }
  })
}
