import { vi } from 'vitest'
import { createCache, useResource, useResources, useSuspenseResource, type Cache } from 'xstate-async-hooks'
import { setUp } from './setup'

export function Plain({ of }: any) {
  const { data, status, isFetching } = useResource(of)
  return `[${data ?? status}${isFetching ? '…' : ''}]`
}
export const List = ({ of }: any) => useResources<any>([of]).map(({ data, status }: any) => `[${data ?? status}]`)
export const Suspending = ({ of }: any) => `[${useSuspenseResource(of).data}]`

/** A cache that takes itself for a server's, with these users in it. */
export function serverCache(names: Record<number, string> = {}): Cache {
  const { user, environment } = setUp()
  vi.stubGlobal('window', undefined)
  const cache = createCache({ environment })
  vi.unstubAllGlobals()
  for (const [id, name] of Object.entries(names)) cache.set(user(Number(id)), name)
  return cache
}
