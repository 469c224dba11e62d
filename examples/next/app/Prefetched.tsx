import { connection } from 'next/server'
import type { ReactNode } from 'react'
import { Hydrate } from 'xstate-async-hooks'
import { createCache, dehydrate, type AnyResourceKey } from 'xstate-async-hooks/core'

/** Loads a key on the server, and gives its data to the client components inside. */
export async function Prefetched({ of, children }: { of: AnyResourceKey; children: ReactNode }) {
  // A load reads the clock, which Next allows only once there is a request.
  await connection()
  const cache = createCache()
  await cache.prefetch(of)
  return <Hydrate state={dehydrate(cache)}>{children}</Hydrate>
}
