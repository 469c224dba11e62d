// `/core` imports no React, so both server and client components can use this file.
import { createResource, fetchData } from 'xstate-async-hooks/core'

const origin = typeof window === 'undefined' ? (process.env.APP_URL ?? 'http://localhost:3000') : ''

/** A browser sends its cookie by itself. The server has to pass it on. */
function get<T>(path: string, signal: AbortSignal, cookie?: string): Promise<T> {
  return fetchData<T>(origin + path, { signal, headers: cookie ? { cookie } : {} })
}

// With the cookie left out, both sides name the same entry, and the cookie is never written into the page.
const options = { key: () => 'mine', staleTime: 60_000 }

export const profile = createResource(
  'profile',
  ({ signal }, cookie?: string) => get<{ name: string; motto: string }>('/api/profile', signal, cookie),
  options,
)

export const orders = createResource(
  'orders',
  async ({ signal }, cookie?: string) => {
    const list = await get<{ item: string; placedAt: string }[]>('/api/orders', signal, cookie)
    return list.map(({ item, placedAt }) => ({ item, placedAt: new Date(placedAt) }))
  },
  options,
)
