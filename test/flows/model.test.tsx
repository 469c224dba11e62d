import { act } from '@testing-library/react'
import { test } from 'vitest'
import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { checkAgainstModel } from './model/checkAgainstModel'

describeInBothModes('optimistic data in hooks', ({ renderHook }) => {
  test('under any interleaving, a render shows the confirmed value under the pending layers', async () => {
    await checkAgainstModel(({ read: [task, options], writes: [first, second, third] }) => {
      const { result, rerender, unmount } = renderHook(
        (list: string) => {
          const read = useAsync(task, [list], options)
          const writes = [
            useAsyncCallback(...first!(read)),
            useAsyncCallback(...second!(read)),
            useAsyncCallback(...third!(read)),
          ]
          // The copy holds what this render saw.
          return { read: { ...read }, writes }
        },
        { initialProps: 'a' },
      )
      return { ...result.current, state: () => result.current.read, show: rerender, act, close: unmount }
    }, 50)
  }, 120_000)
})
