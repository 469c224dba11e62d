// A library built on ours. To write its declarations, TypeScript must be able to name every inferred type.
import { createActor } from 'xstate'
import { useAsync, useAsyncCallback, useFetch } from 'xstate-async-hooks'
import { createRequest, requestMachine } from 'xstate-async-hooks/core'

export const useUser = (id: number) => useAsync(async (_, id) => ({ id }), [id])
export const useRename = () => useAsyncCallback(async (_, name: string) => name.length)
export const useTitles = () => useFetch<string[]>('/titles')
export const useActor = () => useUser(1).actor
export const useFields = () => ({ ...useUser(1) })
export const request = createRequest(async (_, name: string) => name.length)
export const machine = requestMachine
export const provided = requestMachine.provide({})
export const start = (...args: Parameters<typeof createActor<typeof machine>>) => createActor(...args)

// @ts-expect-error The types are real, not `any`.
request.run(1)
