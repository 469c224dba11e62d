import { persistCache } from 'xstate-async-hooks/core'
import { createOutbox, syncTabs } from 'xstate-async-hooks/sync'
import type { User } from '../model.ts'
import { api } from './api.ts'
import { cache } from './cache.ts'
import { login } from './login.ts'
import { issue, issues } from './resources.ts'
import { writes } from './writes.ts'

export type Session = ReturnType<typeof open>

/** All that is stored or shared for one user. Their name is in each key, so that nobody else gets it. */
function open(user: User) {
  const include = [issue, issues]
  const stored = persistCache(cache, { storage: localStorage, key: `tracker-data-${user}`, include })
  const tabs = syncTabs(cache, { name: `tracker-tabs-${user}`, include })
  const outbox = createOutbox(cache, { name: `tracker-outbox-${user}`, writes })

  function close() {
    // The outbox stops before the reset, so a login that merely expires keeps its unsent changes for the next one.
    outbox.stop()
    tabs.stop()
    cache.reset()
    stored.stop()
  }
  return { user, outbox, close }
}

let session: Session | undefined
export const getSession = () => session

/** Runs whenever the login changes, in this tab or in another. */
function followLogin() {
  const user = login.get()?.user
  if (user === session?.user) return
  session?.close()
  session = user && open(user)
}
followLogin()
login.subscribe(followLogin)

export function logOut() {
  // Offline, the server is not told. This device forgets the tokens all the same.
  api({}, 'POST', '/logout', { refreshToken: login.get()?.refreshToken }).catch(() => {})
  cache.reset()
  login.set(null)
}
