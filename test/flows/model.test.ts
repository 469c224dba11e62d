import { test } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { checkAgainstModel } from './model/checkAgainstModel'

test('under any interleaving, a read shows its confirmed value under the pending layers, in call order', async () => {
  await checkAgainstModel(({ read: [task, options], writes: plans }) => {
    const read = createRead(task, ['a'], options)
    const writes = plans.map((plan) => createRequest(...plan(read)))
    return {
      read,
      writes,
      state: read.getState,
      show: (list) => read.setArgs([list]),
      act: (work) => work(),
      close: () => [read, ...writes].forEach((request) => request.dispose()),
    }
  }, 300)
}, 120_000)
