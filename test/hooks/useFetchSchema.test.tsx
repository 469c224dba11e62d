import { act } from '@testing-library/react'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { useFetch } from 'xstate-async-hooks'
import { z } from 'zod'
import { describeInBothModes } from '../support/modes'
import { replyJson, startServer } from '../support/server'
import { until } from './fetchHarness'

describeInBothModes('the schema of useFetch', ({ renderHook }) => {
  test.each<[string, (add: number) => any]>([
    ['zod', (add) => z.number().transform((count) => count + add)],
    [
      'valibot',
      (add) =>
        v.pipe(
          v.number(),
          v.transform((count) => count + add),
        ),
    ],
  ])('may be inline with %s: a new one causes no run, and the next run uses it', async (_, schemaFor) => {
    const server = await startServer(replyJson(1))
    const { result, rerender } = renderHook((add) => useFetch(server.url, { schema: schemaFor(add) }), {
      initialProps: 10,
    })
    await until(result, { data: 11 })
    rerender(20)
    expect([result.current.isFetching, server.requests.length]).toEqual([false, 1])
    expect(result.current.args?.[0]).not.toHaveProperty('schema')
    act(() => result.current.reload())
    await until(result, { data: 21 })
  })

  test('can be replaced for one call, and a mismatch is the error', async () => {
    const server = await startServer(replyJson('one'))
    const { result } = renderHook(() => useFetch<unknown>(server.url, { method: 'POST', schema: v.number() }))
    act(() => result.current.run({ schema: v.string() }))
    await until(result, { data: 'one' })
    act(() => result.current.run())
    await until(result, { error: { name: 'ParseError', issues: [{ expected: 'number' }] } })
  })
})
