import { MutationObserver, QueryClient, QueryClientProvider, useMutation, useQuery } from '@tanstack/react-query'
import { clearCache, useRequest } from 'ahooks'
import { useEffect, useState, type ReactNode } from 'react'
import useSWR, { SWRConfig } from 'swr'
import useSWRMutation from 'swr/mutation'
import {
  AsyncProvider,
  createCache,
  createRequest,
  createResource,
  useAsync,
  useAsyncCallback,
  useResource,
} from 'xstate-async-hooks'
import { openOurCache, openTanStackCache, type Api, type TodoCache } from './caches'

export interface Item {
  id: number
  name: string
}

/** Every library calls this one function. It answers at once or after `server.wait`, so that only the library is measured. */
export async function load(id: number): Promise<Item> {
  server.calls++
  if (server.wait) await server.wait()
  return { id, name: `item ${id}` }
}

export const server: { calls: number; wait?: () => Promise<void> } = { calls: 0 }

/** One library, used as its own docs advise. A scenario leaves out those that have nothing for it. */
export interface Library {
  /** A fresh cache for one round: how to provide it, and how to let go of it. */
  open(): { wrap(children: ReactNode): ReactNode; close?(): void }
  /** How long its timers hold on to a closed round, in ms. Memory freed that late would count for the next round. */
  lingers?: number
  useRead(id: number): Item | undefined
  useShared?(id: number): Item | undefined
  usePoll?(id: number, interval: number): Item | undefined
  /** Whether the write is under way, and how to start it. */
  useWrite(id: number): [boolean, () => unknown]
  createWrite?(): (id: number) => Promise<Item>
  openCache?(api: Api): TodoCache
}

const item = createResource('item', (_, id: number) => load(id))

const ours: Library = {
  open() {
    const cache = createCache()
    return { wrap: (children) => <AsyncProvider cache={cache}>{children}</AsyncProvider>, close: () => cache.clear() }
  },
  useRead: (id) => useAsync((_, id) => load(id), [id]).data,
  useShared: (id) => useResource(item(id)).data,
  usePoll: (id, poll) => useAsync((_, id) => load(id), [id], { poll }).data,
  useWrite(id) {
    const { isLoading, run } = useAsyncCallback(() => load(id))
    return [isLoading, run]
  },
  createWrite: () => createRequest((_, id: number) => load(id)).runAsync,
  openCache: openOurCache,
}

const useItemQuery = (id: number, refetchInterval?: number) =>
  useQuery({ queryKey: ['item', id], queryFn: () => load(id), refetchInterval }).data

const tanstack: Library = {
  open() {
    const client = new QueryClient()
    return {
      wrap: (children) => <QueryClientProvider client={client}>{children}</QueryClientProvider>,
      close: () => client.clear(),
    }
  },
  useRead: useItemQuery,
  useShared: useItemQuery,
  usePoll: useItemQuery,
  useWrite(id) {
    const { isPending, mutate } = useMutation({ mutationFn: () => load(id) })
    return [isPending, mutate]
  },
  createWrite() {
    // By default each finished mutation stays for five minutes, which would weigh on the later rounds.
    const observer = new MutationObserver(new QueryClient(), { mutationFn: load, gcTime: 0 })
    return (id) => observer.mutate(id)
  },
  openCache: openTanStackCache,
}

const useItemSWR = (id: number) => useSWR(['item', id], () => load(id)).data

const swr: Library = {
  open() {
    const config = { provider: () => new Map() }
    return { wrap: (children) => <SWRConfig value={config}>{children}</SWRConfig> }
  },
  lingers: 2000,
  useRead: useItemSWR,
  useShared: useItemSWR,
  usePoll: (id, refreshInterval) => useSWR(['item', id], () => load(id), { refreshInterval, dedupingInterval: 0 }).data,
  useWrite(id) {
    const { isMutating, trigger } = useSWRMutation(['item', id], () => load(id))
    return [isMutating, trigger]
  },
}

const ahooks: Library = {
  open: () => ({ wrap: (children) => children, close: () => clearCache() }),
  useRead: (id) => useRequest(() => load(id), { refreshDeps: [id] }).data,
  useShared: (id) => useRequest(() => load(id), { cacheKey: `item-${id}`, cacheTime: -1, refreshDeps: [id] }).data,
  usePoll: (id, pollingInterval) => useRequest(() => load(id), { pollingInterval }).data,
  useWrite(id) {
    const { loading, run } = useRequest(() => load(id), { manual: true })
    return [loading, run]
  },
}

const floor: Library = {
  open: () => ({ wrap: (children) => children }),
  useRead(id) {
    const [data, setData] = useState<Item>()
    useEffect(() => {
      let isCurrent = true
      void load(id).then((item) => isCurrent && setData(item))
      return () => void (isCurrent = false)
    }, [id])
    return data
  },
  useWrite(id) {
    const [isPending, setPending] = useState(false)
    return [isPending, () => (setPending(true), load(id).finally(() => setPending(false)))]
  },
}

export const libraries = { ours, 'TanStack Query': tanstack, SWR: swr, ahooks, useEffect: floor }
