import { describe, expect, it, vi } from 'vitest'
import { LoopError } from 'xstate-async-hooks/core'
import { boom, outcomeOf, read } from './harness'

describe('a load that its own callbacks start again', () => {
  /** It stops answering in the end, so that a loop fails a test and does not hang it. */
  const failing = () => {
    const task = vi.fn(() => (task.mock.calls.length > 200 ? new Promise(() => {}) : Promise.reject(boom)))
    return task
  }

  it.each<[string, (rig: any) => object]>([
    ['onError reloads', (rig) => ({ onError: () => rig().request.reload() })],
    ['onSettled runs', (rig) => ({ onSettled: () => rig().request.run(1) })],
    [
      'onError sets a short timer',
      (rig) => ({ onError: () => rig().environment.setTimeout(rig().request.reload, 10) }),
    ],
    [
      'an async onError waits a second first',
      (rig) => ({
        async onError() {
          await new Promise((resume) => rig().environment.setTimeout(resume, 1000))
          rig().request.reload()
        },
      }),
    ],
    ['onCancel reloads', (rig) => ({ onStart: () => rig()?.request.cancel(), onCancel: () => rig().request.reload() })],
  ])('ends in a LoopError within 50 restarts when %s', async (name, callbacks) => {
    const task = failing()
    const made: any[] = []
    made.push(read({ task, ...callbacks(() => made[0]) }))
    if (name === 'onCancel reloads') made[0].request.cancel()
    await made[0].advance(300_000)
    expect(made[0].state().error).toBeInstanceOf(LoopError)
    expect(task).toHaveBeenCalledTimes(50)
  })

  it('works again at the next reload from outside', async () => {
    let isDown = true
    const rig = read({ task: async () => (isDown ? Promise.reject(boom) : 'up'), onError: () => rig.request.reload() })
    await rig.advance(1000)
    isDown = false
    expect(await outcomeOf(rig.request.reloadAsync())).toEqual({ data: 'up' })
  })

  it.each([
    ['with no callback', {}, 0],
    ['a second apart', { onError() {} }, 1000],
  ])('leaves a hundred reloads from outside alone, %s', async (_, options, gap) => {
    const task = failing()
    const rig = read({ task, ...options })
    for (let count = 0; count < 100; count++) await rig.advance(gap).then(rig.request.reload)
    await rig.advance()
    expect([task.mock.calls.length, rig.state().error]).toEqual([101, boom])
  })
})
