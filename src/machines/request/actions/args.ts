import { CancelledError } from '../../../errors/classes'
import { isEqual } from '../../../policies/isEqual'
import { isRead, noLayers, optionsOf, type RequestContext } from '../context'
import type { EventOf } from '../events'
import type { RequestInput } from '../machineTypes'
import type { Options } from '../options'
import type { Action, Step } from './step'
import { cancelEach, takeQueue } from './endings'
import { requestPoll } from './polling'

export type ArgsActionName =
  'takeInputArgs' | 'takeFirstArgs' | 'takeNewArgs' | 'clearArgs' | 'postponeRead' | 'oweRead'

/** What a read runs with, and when it owes a run. */
export const argsActions: Record<ArgsActionName, Action> = {
  takeInputArgs(step, { input }: { input?: RequestInput }) {
    // The first effect is what makes a driver with no handle listen to its actor.
    if (step.context.driver.isStandalone) step.defer(() => {})
    if (input?.args) step.raise({ type: 'setArgs', args: input.args })
  },

  takeFirstArgs(step, { args }: EventOf<'setArgs'>) {
    const { context } = step
    const { throttle, poll, reloadOnMount } = optionsOf(context)
    setArgs(context, args)
    context.isStale = !context.hasData || reloadOnMount !== false
    if (throttle) context.releasedAt = context.driver.environment.now()
    if (poll && !context.isStale) requestPoll(step)
  },

  takeNewArgs(step, { args }: EventOf<'setArgs'>) {
    // The copy makes the run for the old args outdated, even if the caller passes the same array again.
    if (isRead(step.context)) adoptArgs(step, args === step.context.args ? [...args] : args)
    step.raise({ type: 'run', args: isRead(step.context) ? step.context.args : args! })
  },

  clearArgs: (step) => adoptArgs(step, null),

  postponeRead(step, event: EventOf<'run' | 'reload' | 'invalidate'>) {
    const { context } = step
    if (event.type === 'run' && !isEqual(event.args ?? [], context.args)) adoptArgs(step, event.args ?? [])
    if (event.type === 'run' || context.status !== 'success') context.status = 'pending'
    context.isStale = true
    if (event.type === 'invalidate') return
    context.isPollStopped = false
    step.defer(() => event.waiter?.reject(new CancelledError('unmounted')))
  },

  oweRead({ context }) {
    if (isRead(context) && context.args) context.isStale = true
  },
}

/** Moves a read to other args, and lets go of the calls and the sources that were for the old ones. */
export function adoptArgs(step: Step, args: readonly unknown[] | null): void {
  const { driver } = step.context
  cancelEach(step, takeQueue(step.context), 'superseded')
  if (step.context.isStale) step.context.isStale = false
  setArgs(step.context, args)
  step.defer(() => driver.stopObserving())
}

/** Moves a read to other args. Nothing that belonged to the old ones stays, but for `keepPreviousData`. */
export function setArgs(
  context: RequestContext,
  args: readonly unknown[] | null,
  options: Options = optionsOf(context),
): void {
  context.args = (args as unknown[] | null) ?? undefined
  if (context.hasHadArgs) {
    const keepsData = !!args && !!options.keepPreviousData && (context.hasData || context.isPreviousData)
    context.isPreviousData = keepsData
    context.data = context.confirmed = keepsData ? context.confirmed : undefined
    context.hasData = false
    context.layers = noLayers
    context.initial = context.updatedAt = context.progress = undefined
  }
  if (args) context.hasHadArgs = true
  if (context.lastError !== undefined) context.error = context.lastError = undefined
  if (context.isPollStopped) context.isPollStopped = false
  context.status = context.hasData ? 'success' : args ? 'pending' : 'idle'
}
