import { waitFor } from '@testing-library/react'
import { expect } from 'vitest'
import { useFetch } from 'xstate-async-hooks'
import type { Mode } from '../support/modes'
import { replyJson, type Handler } from '../support/server'

export const echo: Handler = (request, index) => replyJson(`${request.method} ${request.path}`)(request, index)

export const until = (result, state) =>
  waitFor(() => expect({ ...result.current }).toMatchObject(state), { timeout: 20_000 })

export const mountFetch =
  ({ renderHook }: Mode) =>
  (...initialProps) => {
    const { rerender, ...rest } = renderHook((props) => useFetch(...props), { initialProps })
    return { ...rest, rerender: (...props) => rerender(props) }
  }
