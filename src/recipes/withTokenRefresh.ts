import type { AsyncError } from '../errors/Register'
import { extendMachine } from '../machines/extend/extendMachine'
import type { AnyRequestMachine, Chart } from '../machines/request/types'
import { statusOf } from '../policies/retry'
import { checkFunctions, type WithRecipe } from './recipe'

/** The options of `withTokenRefresh`. */
export interface TokenRefreshOptions {
  /** Gets a new token, and puts it where the tasks read it. If it fails, the runs that wait for it fail with its error. */
  refresh: () => unknown
  /** Whether a failure calls for a new token. The default is a 401. */
  when?: (failure: AsyncError) => boolean
}

interface TokenRefresh {
  context: { refreshesAtAttempt: number; hasRefreshed: boolean }
  state: 'refreshing'
  action: 'allowRefresh' | 'noteToken' | 'noteRefresh'
  guard: 'needsToken'
}

/** How many refreshes have begun and ended, and the newest of them. */
interface Refreshes {
  begun: number
  ended: number
  newest?: Promise<unknown>
}

// By function, since reads and writes often have a chart each, and a refresh token may be good for one use only.
const shared = /* @__PURE__ */ new WeakMap<object, Refreshes>()

/**
 * On a 401, waits in `refreshing` for `refresh`, and makes the attempt again, once in each run. All requests whose
 * charts have the same `refresh` share one call of it. The task must read the token at each attempt.
 *
 * @example
 * const authed = withTokenRefresh(requestMachine, { refresh: () => session.renew() })
 */
export function withTokenRefresh<M extends Chart>(machine: M, options: TokenRefreshOptions): WithRecipe<M, TokenRefresh>
export function withTokenRefresh(machine: AnyRequestMachine, options?: TokenRefreshOptions): unknown {
  const { refresh, when = (failure) => statusOf(failure) === 401 } = { ...options } as TokenRefreshOptions
  checkFunctions({ refresh, when })
  const refreshes = shared.get(refresh) ?? { begun: 0, ended: 0 }
  shared.set(refresh, refreshes)

  /** A refresh that had not ended when the attempt was made answers its 401 too, however late that arrives. */
  function refreshSince(ended: number): Promise<unknown> | undefined {
    if (refreshes.begun === ended) {
      refreshes.begun++
      refreshes.newest = new Promise((resolve) => resolve(refresh())).finally(() => refreshes.ended++)
    }
    return refreshes.newest
  }

  return extendMachine(machine, {
    context: { refreshesAtAttempt: 0, hasRefreshed: false },
    reroute: {
      start: { actions: 'allowRefresh' },
      attempt: { actions: 'noteToken' },
      failure: { guard: 'needsToken', target: 'refreshing' },
    },
    states: {
      refreshing: {
        status: 'pending',
        phase: 'paused',
        invoke: { src: 'newToken', onDone: { target: '$retry', actions: 'noteRefresh' }, onError: '$fail' },
      },
    },
    guards: { needsToken: ({ failure, context }) => !context.hasRefreshed && when(failure as AsyncError) },
    actions: {
      allowRefresh: () => ({ hasRefreshed: false }),
      noteToken: () => ({ refreshesAtAttempt: refreshes.ended }),
      noteRefresh: () => ({ hasRefreshed: true }),
    },
    // It gets no signal: other runs may wait for the same refresh.
    actors: { newToken: ({ context }) => refreshSince(context.refreshesAtAttempt) },
  })
}
