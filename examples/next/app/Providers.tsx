'use client'

import { useState, type ReactNode } from 'react'
import { AsyncProvider, createCache } from 'xstate-async-hooks'
import { AsyncDevtools, AsyncDevtoolsInProduction } from 'xstate-async-hooks/devtools'

const Devtools = process.env.NEXT_PUBLIC_DEVTOOLS ? AsyncDevtoolsInProduction : AsyncDevtools

export function Providers({ children }: { children: ReactNode }) {
  // In state, because a cache at the top of the module would be shared by all of the server's users.
  const [cache] = useState(() => createCache())
  return (
    <AsyncProvider cache={cache}>
      <Devtools>{children}</Devtools>
    </AsyncProvider>
  )
}
