import { assign, createMachine, type AnyActorRef, type AnyStateMachine } from 'xstate'
import { setArgs } from './actions/args'
import { startAttempt } from './actions/attempts'
import { beginRun } from './actions/runs'
import { Draft } from './actions/step'
import { createContext, type RequestContext } from './context'
import { createCall } from './createCall'
import type { Driver } from './effects/Driver'
import type { Options } from './options'
import { requestMachine } from './requestMachine'

interface Scope {
  context: RequestContext
  event: { input?: { driver: Driver; args: unknown[] } }
  self: AnyActorRef
}

let machine: AnyStateMachine | undefined

/** Whether a read with these options always goes straight from `idle` to `running`. */
export function startsRunning({ machine, initialData, waitForOnline, throttle }: Options): boolean {
  return !machine && initialData === undefined && waitForOnline !== true && !throttle
}

/**
 * The request chart, entered at `active.running`. Each microstep and `assign` makes a snapshot, and those are most
 * of what mounting costs, so a plain read skips the way there and gets its context from its first attempt's `assign`.
 */
export function runningMachine(): AnyStateMachine {
  return (machine ??= createRunningMachine())
}

function createRunningMachine(): AnyStateMachine {
  const { config, implementations } = requestMachine
  const actions = { ...implementations.actions, startAttempt: assign(startAnyAttempt as never) }
  return createMachine(
    { ...config, initial: 'active', entry: undefined, context: {} } as never,
    { ...implementations, actions } as never,
  )
}

function startAnyAttempt({ context, event, self }: Scope): RequestContext {
  const draft = new Draft(context.driver ? { ...context } : firstContext(event.input!, self), self)
  startAttempt(draft)
  return draft.context
}

function firstContext({ driver, args }: NonNullable<Scope['event']['input']>, self: AnyActorRef): RequestContext {
  const context = createContext(driver)
  driver.actor = self
  setArgs(context, args)
  beginRun(context, createCall(args))
  return context
}
