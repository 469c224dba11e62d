import { createMachine, type AnyStateMachine } from 'xstate'
import { argsActions } from './actions/args'
import { attemptActions } from './actions/attempts'
import { callActions } from './actions/calls'
import { dataActions } from './actions/data'
import { pollingActions } from './actions/polling'
import { runActions } from './actions/runs'
import { toXStateAction, type Action } from './actions/step'
import { chart } from './chart'
import { checkArgs, checkConfig } from './checkConfig'
import { createContext, type Config, type RequestContext } from './context'
import { delays } from './delays'
import { Driver } from './effects/Driver'
import { guards } from './guards'
import type { ActionName, RequestInput, RequestMachine } from './machineTypes'

/** A handle brings its own driver; a plain actor gets one made from its input. */
function contextFor({ input }: { input: RequestInput | { driver: Driver } }): RequestContext {
  if (input && 'driver' in input) return createContext(input.driver)
  const { kind = 'write', task, options = {}, args = null } = input ?? {}
  const config = { task, options } as Config
  checkConfig(kind, config)
  checkArgs(args)
  return createContext(new Driver(kind, config))
}

function createRequestMachine(): AnyStateMachine {
  const steps: Record<ActionName, Action> = {
    ...argsActions,
    ...attemptActions,
    ...callActions,
    ...dataActions,
    ...pollingActions,
    ...runActions,
  }
  const actions = Object.fromEntries(Object.entries(steps).map(([name, action]) => [name, toXStateAction(action)]))
  return createMachine({ ...chart, context: contextFor } as never, { actions, guards, delays } as never)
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
