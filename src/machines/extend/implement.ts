// The guards, actions, delays and actors of an extended chart: the extension's own, and those behind its exits.
import { assign, fromPromise, type AnyActor, type AnyActorLogic, type AnyActorRef } from 'xstate'
import type { AnyEventObject, AnyStateMachine } from 'xstate'
import { guarded, report } from '../../errors/guarded'
import { checkAmount, rejectOption } from '../../policies/checkAmount'
import { isEqual } from '../../policies/isEqual'
import { isPlainObject, isThenable } from '../../policies/kinds'
import { snapshotArgs } from '../../policies/snapshotArgs'
import { hasWaitingCall, isOutdated, isRead, runOf, type Held, type RequestContext } from '../request/context'
import { acceptResult, resultOf } from '../request/features/entry'
import { isUnderLayers, overlapsLayer } from '../request/features/optimistic'
import { requestPoll, stopPolling } from '../request/features/polling'
import { endRun, settleOn, stopTimeout, updateRun, waiting } from '../request/run'
import { steps, type Step } from '../request/setup'
import { eventsOf, mapValues, type Extension, type ExtensionScope } from './Extension'

/** What XState calls a guard, a delay or an `input` with. */
export interface MachineScope {
  context: RequestContext
  event: AnyEventObject
}

export interface MachineImplementations {
  guards: Record<string, (scope: MachineScope, params: undefined) => boolean>
  actions: Record<string, unknown>
  delays: Record<string, (scope: MachineScope) => number>
  actors: Record<string, AnyActorLogic>
}

type ScopeOf = (scope: MachineScope) => ExtensionScope

/** The field of the chart's context that holds an extension's own, so that the two can never clash. */
export type ContextField = 'extension' | 'slot'

type Fields = Record<ContextField, Record<string, unknown>>

/** Those that the task gets. */
export function argsOf({ run, driver, args = [] }: RequestContext): unknown[] {
  return run?.revision?.args ?? driver.config.newestArgs ?? run?.call.args ?? args
}

function heldOf({ run }: RequestContext): Held | undefined {
  return run?.stage.phase === 'held' ? run.stage : undefined
}

function heldResultOf(context: RequestContext): unknown {
  const result = heldOf(context)?.result
  return result && (result.isData ? result.value : resultOf(context, result.value))
}

/** From here on, a layer makes the run's result doubtful, as it would during an attempt. */
function hold(step: Step, changes?: Partial<Held>): void {
  const { context } = step
  stopTimeout(step)
  const isDoubtful = overlapsLayer(context) || isUnderLayers(context)
  // A reload must not join a run whose result may be in already.
  updateRun(context, {
    stage: { ...heldOf(context), phase: 'held', overlapsLayer: isDoubtful, ...changes },
    tick: undefined,
  })
}

function setError(context: RequestContext, error: unknown): void {
  updateRun(context, { failure: { ...runOf(context).failure, error } })
  if (!isOutdated(context)) context.lastError = error
}

/** The actions behind the ways into and out of an added state. */
export const exitActions: Record<string, (step: Step, event: AnyEventObject) => void> = {
  abortAttempt(step) {
    stopTimeout(step)
    step.defer(() => step.context.driver.abortAttempt('superseded'))
  },

  // A failure that an extension has dealt with does not use up one of the `retry` option's.
  forgiveFailure: ({ context }) => updateRun(context, { failures: Math.max(0, runOf(context).failures - 1) }),

  chooseFailure({ context }, event) {
    // If a result waits, the last failure is an earlier attempt's.
    const failure = heldOf(context)?.result ? undefined : runOf(context).failure
    if ('error' in event && event.type !== 'attempt.reject') setError(context, event.error)
    else setError(context, failure ? failure.error : new Error('An extension failed the run, and gave no error.'))
  },

  cancelRun(step) {
    const { context } = step
    const { isBackground } = runOf(context).call
    endRun(step, { status: 'cancelled', reason: context.isDetached ? 'unmounted' : 'cancelled' })
    settleOn(context, context.status === 'pending' ? 'cancelled' : context.status)
    // A poll must not send the write that was just turned down.
    if (isBackground || isRead(context)) requestPoll(step)
    else if (!hasWaitingCall(context)) stopPolling(context)
  },

  reportError: (step, { error }) => step.defer(() => report('An invoked actor failed', error)),

  '~holdRun': (step) => hold(step),
  '~holdResult': (step, { value }) => hold(step, { result: { value } }),
  '~acceptResult': (step) => acceptResult(step, heldResultOf(step.context)),
  '~forgetResult': ({ context }) => updateRun(context, { stage: waiting }),
  '~forgetArgs': ({ context }) => context.run && updateRun(context, { revision: undefined }),
}

/** What the chart does with each function of a transition. */
const transitionFunctions = {
  args({ context }: Step, compute: () => unknown): void {
    // Taken first, because the function may change them in place.
    const before = snapshotArgs(argsOf(context))
    const args = compute()
    if (!Array.isArray(args)) rejectOption('args', "a function that returns an array of the task's arguments", args)
    if (!isEqual(before, args)) updateRun(context, { revision: { args } })
  },
  data(step: Step, compute: () => unknown): void {
    const value = compute()
    if (isThenable(value)) rejectOption('data', 'a function that returns the data itself', value)
    hold(step, { result: { value, isData: true } })
  },
  error: ({ context }: Step, compute: () => unknown): void => setError(context, compute()),
}

export type FunctionName = keyof typeof transitionFunctions

/** The action that calls a function of a transition. If that throws, the junction that follows fails the run. */
export function toAction(name: FunctionName, compute: (scope: ExtensionScope) => unknown, scopeOf: ScopeOf): unknown {
  return steps({
    action(step: Step, event: AnyEventObject) {
      try {
        transitionFunctions[name](step, () => compute(scopeOf({ context: step.context, event })))
      } catch (error) {
        step.defer(() => report(`"${name}" of a transition threw`, error))
        setError(step.context, error)
        hold(step, { hasThrown: true })
      }
    },
  }).action
}

/** Gives the functions of one extension their scope. */
export function createScopeOf(extension: Extension, field: ContextField): ScopeOf {
  const events = eventsOf(extension)
  const { actors = {} } = extension
  return ({ context, event }) => ({
    context: (context as RequestContext & Fields)[field],
    event: events.has(event.type) ? event : undefined,
    args: argsOf(context),
    attempt: context.attempt,
    failure: context.run ? context.run.failure?.error : context.lastError,
    // The event of another extension's actor is still the current one when that extension goes on to this.
    result: Object.hasOwn(actors, event.actorId) ? event['error' in event ? 'error' : 'output'] : heldResultOf(context),
    status: context.status,
    data: context.data,
    kind: context.driver.kind,
    isBackground: !!context.run?.call.isBackground,
    isMounted: !context.isDetached,
  })
}

/** An extension's functions as XState takes them. Each sees only its scope, and cannot end the actor by throwing. */
export function implement(extension: Extension, field: ContextField, scopeOf: ScopeOf): MachineImplementations {
  const { guards = {}, actions = {}, delays = {}, actors = {} } = extension
  return {
    guards: {
      isDetached: ({ context }) => !!context.isDetached,
      '~hasThrown': ({ context }) => !!heldOf(context)?.hasThrown,
      ...mapValues(guards, (guard, name) => (scope: MachineScope) => {
        return !!guarded(`The guard "${name}"`, guard, scopeOf(scope))
      }),
    },
    actions: {
      ...steps(exitActions),
      noteNextRun: assign(setNextRun),
      ...steps(
        mapValues(actions, (action, name) => ({ context }: Step, event: AnyEventObject) => {
          guarded(`The action "${name}"`, () => {
            const changes = action(scopeOf({ context, event }))
            if (isPlainObject(changes)) change(context as RequestContext & Fields, field, changes as object)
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

/** A context that stays the same keeps its identity, so that a component which reads it does not render. */
function change(context: Fields, field: ContextField, changes: object): void {
  const before = context[field]
  if (Object.entries(changes).some(([key, value]) => !(key in before && Object.is(before[key], value)))) {
    context[field] = { ...before, ...changes }
  }
}

/** It asks the running chart for the delay, because `provide` may have swapped it. */
function setNextRun(scope: MachineScope & { self: AnyActorRef }, { delay }: { delay: string }): { nextRunAt: number } {
  const { delays } = ((scope.self as AnyActor).logic as AnyStateMachine).implementations
  const wait: unknown = delays[delay] ?? +delay
  const ms = (typeof wait === 'function' ? wait(scope) : wait) as number
  return { nextRunAt: scope.context.driver.environment.now() + ms }
}
