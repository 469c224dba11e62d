import type { AnyStateNode } from 'xstate'
import { requestMachine } from '../../../src/machines/request/requestMachine'

/** The state of the same name in the request chart, before any extension. */
export function baseStateOf({ path }: AnyStateNode): AnyStateNode | undefined {
  return path.reduce<AnyStateNode | undefined>((state, key) => state?.states[key], requestMachine.root)
}

/** Whether an extension has added this state to the request chart. */
export function isAdded(state: AnyStateNode): boolean {
  return !baseStateOf(state)
}
