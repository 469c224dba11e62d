import { createMachine, type AnyStateMachine } from 'xstate'
import { setArgs } from './actions/args'
import { beginRun } from './actions/runs'
import { createContext, type RequestContext } from './context'
import { createCall } from './createCall'
import type { Driver } from './effects/Driver'
import type { Options } from './options'
import { requestMachine } from './requestMachine'

let machine: AnyStateMachine | undefined

/** Whether a read with these options always goes straight from `idle` to `running`. */
export function startsRunning({ machine, initialData, waitForOnline, throttle }: Options): boolean {
  return !machine && initialData === undefined && waitForOnline !== true && !throttle
}

/** The request chart, entered at `active.running`. It spares a plain read the four microsteps that lead there. */
export function runningMachine(): AnyStateMachine {
  return (machine ??= createMachine(
    { ...requestMachine.config, initial: 'active', entry: undefined, context: runningContext } as never,
    requestMachine.implementations as never,
  ))
}

function runningContext({ input }: { input: { driver: Driver; args: unknown[] } }): RequestContext {
  const context = createContext(input.driver)
  setArgs(context, input.args)
  beginRun(context, createCall(input.args))
  return context
}
