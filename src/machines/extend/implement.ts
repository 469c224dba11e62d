import { assign, fromPromise, type AnyActor, type AnyActorLogic, type AnyActorRef } from 'xstate'
import type { AnyEventObject, AnyStateMachine } from 'xstate'
import { guarded } from '../../errors/guarded'
import { checkAmount } from '../../policies/checkAmount'
import { isPlainObject } from '../../policies/kinds'
import type { RequestContext } from '../request/context'
import { steps, type Step } from '../request/setup'
import { exitActions } from './exitActions'
import type { Extension, ExtensionScope } from './Extension'
import { mapValues } from './points'
import { eventsOf } from './transitions'

/** Added context has a field of its own, so that it can never clash with the chart's. */
export type ExtendedContext = RequestContext & { extension: object }

/** What XState calls a guard, a delay or an `input` with. */
export interface MachineScope {
  context: ExtendedContext
  event: AnyEventObject
}

export interface MachineImplementations {
  guards: Record<string, (scope: MachineScope, params: undefined) => boolean>
  actions: Record<string, unknown>
  delays: Record<string, (scope: MachineScope) => number>
  actors: Record<string, AnyActorLogic>
}

/** An extension's functions as XState takes them. Each sees only its scope, and cannot end the actor by throwing. */
export function implement(extension: Extension): MachineImplementations {
  const { guards = {}, actions = {}, delays = {}, actors = {} } = extension
  const events = eventsOf(extension)

  const scopeOf = ({ context, event }: MachineScope): ExtensionScope => ({
    context: context.extension,
    event: events.has(event.type) ? event : undefined,
    args: argsOf(context),
    attempt: context.attempt,
    failure: context.run ? context.run.failure?.error : context.lastError,
    result: event.type.startsWith('xstate.error.actor') ? event.error : event.output,
    status: context.status,
    data: context.data,
    kind: context.driver.kind,
    isBackground: !!context.run?.call.isBackground,
    isMounted: !context.isDetached,
  })

  return {
    guards: mapValues(guards, (guard, name) => (scope) => !!guarded(`The guard "${name}"`, guard, scopeOf(scope))),
    actions: {
      ...steps(exitActions),
      noteNextRun: assign(setNextRun),
      ...steps(
        mapValues(actions, (action, name) => (step: Step, event: AnyEventObject) => {
          const context = step.context as ExtendedContext
          guarded(`The action "${name}"`, () => {
            const changes = action(scopeOf({ context, event }))
            if (isPlainObject(changes)) context.extension = { ...context.extension, ...changes }
            return changes
          })
        }),
      ),
    },
    delays: mapValues(delays, (delay, name) => (scope) => {
      if (typeof delay === 'number') return delay
      return guarded(`The delay "${name}"`, () => checkAmount(name, delay(scopeOf(scope)) ?? null)) ?? 0
    }),
    actors: mapValues(actors, (actor) =>
      typeof actor === 'function'
        ? fromPromise<unknown, MachineScope>(async ({ input, signal }) => actor({ ...scopeOf(input), signal }))
        : actor,
    ),
  }
}

export function argsOf(context: RequestContext): unknown[] {
  return context.run?.call.args ?? context.args ?? []
}

/** It asks the running chart for the delay, because `provide` may have swapped it. */
function setNextRun(scope: MachineScope & { self: AnyActorRef }, { delay }: { delay: string }): { nextRunAt: number } {
  const { delays } = ((scope.self as AnyActor).logic as AnyStateMachine).implementations
  const wait: unknown = delays[delay] ?? +delay
  const ms = (typeof wait === 'function' ? wait(scope) : wait) as number
  return { nextRunAt: scope.context.driver.environment.now() + ms }
}
