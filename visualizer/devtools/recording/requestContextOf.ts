import type { AnyMachineSnapshot } from 'xstate'
import type { RequestContext } from '../../../src/machines/request/context'
import { Driver } from '../../../src/machines/request/effects/Driver'

/** The context of a snapshot, if its actor runs the request chart or an extension of it. */
export function requestContextOf(snapshot: AnyMachineSnapshot): RequestContext | undefined {
  const context = snapshot.context as Partial<RequestContext> | undefined
  return context?.driver instanceof Driver && context.layers ? (context as RequestContext) : undefined
}
