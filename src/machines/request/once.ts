import { isEqual } from '../../policies/isEqual'
import { emptyQueue, toArray } from '../../policies/queue'
import type { Call, RequestContext } from './context'

/** The remembered success that `concurrency: 'once'` gives this call. */
export function findSuccess(context: RequestContext, call: Call): { result: unknown } | undefined {
  return toArray(context.successes ?? emptyQueue).find(({ args }) => isEqual(args, call.args))
}

/** The running or waiting call whose run `concurrency: 'once'` lets this call share. */
export function findEqualCall(context: RequestContext, call: Call): Call | undefined {
  return [context.run!.call, ...toArray(context.queue)].find(({ args }) => isEqual(args, call.args))
}
