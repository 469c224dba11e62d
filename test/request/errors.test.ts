import { describe, expect, it } from 'vitest'
import { CancelledError, isCancelled, LoopError, TimeoutError } from 'xstate-async-hooks/core'

describe('the errors', () => {
  it.each([
    [new CancelledError('dropped'), 'CancelledError', /isCancelled/],
    [new TimeoutError(5), 'TimeoutError', /"timeout"/],
    [new LoopError(2), 'LoopError', /useMemo/],
  ])('%s has its name, and says what to do', (error, name, advice) => {
    expect(error).toBeInstanceOf(Error)
    expect(error).toMatchObject({ name, message: expect.stringMatching(advice) })
  })

  it.each(['cancelled', 'superseded', 'dropped', 'unmounted'] as const)('isCancelled knows the reason %s', (reason) => {
    const error = new CancelledError(reason)
    expect([isCancelled(error), error.reason]).toEqual([true, reason])
  })

  it.each([undefined, null, 0, 'CancelledError', new TimeoutError(1), AbortSignal.abort().reason])(
    'isCancelled is false for %s',
    (error) => expect(isCancelled(error)).toBe(false),
  )
})
