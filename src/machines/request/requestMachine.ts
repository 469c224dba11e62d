import { createMachine, StateMachine, type AnyActor, type AnyActorRef, type AnyStateMachine } from 'xstate'
import { checkChoice } from '../../policies/checkAmount'
import { argsActions } from './actions/args'
import { attemptActions, startAttempt } from './actions/attempts'
import { callActions } from './actions/calls'
import { dataActions } from './actions/data'
import { pollingActions } from './actions/polling'
import { runActions } from './actions/runs'
import { shortcutActions } from './actions/shortcuts'
import { toAssign, toXStateAction } from './actions/step'
import { chart } from './chart'
import { checkArgs, checkConfig } from './checkConfig'
import { createContext, type Config, type RequestContext } from './context'
import { createDelays } from './delays'
import { Driver } from './effects/Driver'
import { guards } from './guards'
import type { RequestInput, RequestMachine } from './machineTypes'

function contextFor({ input, self }: { input: RequestInput | { driver: Driver }; self: AnyActorRef }): RequestContext {
  // A handle brings its own driver.
  const driver = input && 'driver' in input ? input.driver : driverFor(input)
  const context = createContext(driver)
  const { logic } = self as AnyActor
  driver.actor = self
  if (logic instanceof StateMachine && logic !== requestMachine) context.isCustomChart = true
  return context
}

function driverFor(input: RequestInput | undefined): Driver {
  const { kind = 'write', task, options = {}, args = null } = input ?? {}
  const config = { task, options } as Config
  checkChoice('kind', kind, ['read', 'write'])
  checkConfig(kind, config)
  checkArgs(args)
  return Object.assign(new Driver(kind, config), { isStandalone: true })
}

function createRequestMachine(): AnyStateMachine {
  const steps = { ...argsActions, ...attemptActions, ...callActions, ...dataActions, ...pollingActions, ...runActions }
  const actions = Object.fromEntries([
    ...Object.entries(steps).map(([name, action]) => [name, toXStateAction(action)]),
    ...Object.entries({ ...shortcutActions, startAttempt }).map(([name, action]) => [name, toAssign(action)]),
  ]) as unknown
  return createMachine({ ...chart, context: contextFor } as never, { actions, guards, delays: createDelays() } as never)
}

/**
 * The statechart that every hook, handle and cache entry runs. It also runs by itself.
 *
 * @example
 * const actor = createActor(requestMachine, {
 *   input: { kind: 'read', task: () => fetchData('/api/jobs'), args: [], options: { retry: 3, poll: 5000 } },
 * }).start()
 * actor.send({ type: 'cancel' })
 */
export const requestMachine: RequestMachine = /* @__PURE__ */ createRequestMachine() as RequestMachine
