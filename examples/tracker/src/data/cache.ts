import { createCache, createRequest, requestMachine, type RequestHandle } from 'xstate-async-hooks/core'
import { withTokenRefresh } from 'xstate-async-hooks/recipes'
import type { Login } from '../model.ts'
import { api, hasStatus } from './api.ts'
import { login } from './login.ts'

/** The request chart, with one more state: after a 401, a run waits for a new token and goes on. */
export const authed = withTokenRefresh(requestMachine, { refresh: () => renewal.runAsync() })

export const cache = createCache({
  defaults: {
    // Offline, a read fails and does not wait, or a route's loader would hang until the network is back.
    reads: { machine: authed, timeout: 10_000, retry: { limit: 2, delay: 500 }, waitForOnline: false },
    // With no `limit`, a write is retried three times, and one in the outbox until it gets through. The wait does not
    // grow, so that you see it go out as soon as you turn the server back on.
    writes: { machine: authed, timeout: 10_000, retry: { delay: 800, factor: 1 } },
  },
})

// It belongs to the cache, so a logout cancels it, and a late answer cannot log the user back in.
const renewal: RequestHandle<Login, []> = createRequest(
  (context) => api<Login>(context, 'POST', '/refresh', { refreshToken: login.get()?.refreshToken ?? '' }),
  {
    cache,
    label: 'refresh token',
    // On `authed`, its own 401 would wait for itself.
    machine: requestMachine,
    meta: { isQuiet: true },
    onSuccess: login.set,
    onError: (error) => hasStatus(error, 401) && login.set(null),
  },
)
