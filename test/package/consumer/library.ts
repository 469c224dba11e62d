// A library built on ours. To write its declarations, TypeScript must be able to name every inferred type.
import { createActor } from 'xstate'
import { useAsync, useAsyncCallback, useAsyncEffect, useAsyncPages, useAsyncPool, useFetch } from 'xstate-async-hooks'
import { useCache, useResource, useResources, useSuspenseResource } from 'xstate-async-hooks'
import { breakerMachine, connectStately, createCache, createCircuitBreaker, createRead } from 'xstate-async-hooks/core'
import { createRequest, createResource, extendMachine, fromTask, poolMachine } from 'xstate-async-hooks/core'
import { requestMachine, type AnyRequestMachine } from 'xstate-async-hooks/core'
import { createActionsPackage, useHooksInCallback } from 'xstate-async-hooks/hooks-in-callback'
import { createHotkey } from 'xstate-async-hooks/hotkey'
import * as reactAsync from 'xstate-async-hooks/react-async'
import { withJob, withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'
import { createOutbox, createWrite, useOutbox } from 'xstate-async-hooks/sync'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

export const useUser = (id: number) => useAsync(async (_, id) => ({ id }), [id])
export const useRename = () => useAsyncCallback(async (_, name: string) => name.length)
export const useTitles = () => useFetch<string[]>('/titles')
export const useActor = () => useUser(1).actor
export const useFields = () => ({ ...useUser(1) })
export const request = createRequest(async (_, name: string) => name.length)
export const machine = requestMachine
export const provided = requestMachine.provide({})
export const start = (...args: Parameters<typeof createActor<typeof machine>>) => createActor(...args)
export const read = createRead(async (_, id) => ({ id }), [1])
export const breaker = createCircuitBreaker()
export const otherMachines = { breakerMachine, poolMachine }
export const logic = fromTask(async (_, id: number) => ({ id }), { retry: 1 })
export const inspect = connectStately(() => ({ inspect() {} }))

export const useJoin = () => useAsyncEffect(async () => 1, [])
export const useFeed = () => useAsyncPages(async (_, page) => [page], [], { firstPage: 1, nextPage: () => null })
export const useUploads = () => useAsyncPool(async (_, name: string) => name.length, { key: (name) => name })
export const useUploadFields = () => ({ ...useUploads() })

export const cache = createCache()
export const user = createResource('user', async (_, id: number) => ({ id }))
export const key = user(1)
export const useShared = () => [useResource(key), useResources([key]), useSuspenseResource(key), useCache()] as const
export const useSharedFields = () => ({ ...useResource(key) })

export const withConfirmation = <M extends AnyRequestMachine>(base: M) =>
  extendMachine(base, {
    context: { count: 0 },
    reroute: { start: 'confirming' },
    states: { confirming: { status: 'pending', phase: 'paused', on: { confirm: '$proceed' } } },
  })
export const extended = withConfirmation(requestMachine)
export const extendedAndProvided = extended.provide({})
export const useRemove = () => useAsyncCallback(async () => 1, { machine: extended })
export const useRemoveFields = () => ({ ...useRemove() })
export const authed = withUndo(withTokenRefresh(requestMachine, { refresh() {} }))
export const withExport = <M extends AnyRequestMachine>(base: M) =>
  withJob(base, { isAccepted: (job: { isDone: boolean }) => !job.isDone, check: (_, job) => job })
export const useExportFields = () => ({ ...useAsyncCallback(async () => 1, { machine: withExport(authed) }) })

export const useLegacy = () => reactAsync.useAsync({ promiseFn: async () => 1 })
export const useLegacyFetch = () => reactAsync.useFetch<string>('/title')
export const Legacy = reactAsync.createInstance<number>({})
export const useLater = () => useHooksInCallback()
export const actions = createActionsPackage()
export const onSave = createHotkey(['mod', 's'], () => {})
export const environment = createTestEnvironment()
export const task = createTestTask<string, [number]>()

// @ts-expect-error The types are real, not `any`.
request.run(1)

export const write = createWrite('rename', async (_, name: string) => name.length)
export const writeCall = write('Fern')
export const outbox = createOutbox(createCache(), { name: 'outbox', writes: [write] })
export const useUnsent = () => useOutbox(outbox)
export const writesOf = (options: Parameters<typeof createOutbox>[1]) => options.writes
