import { describe, expect, it } from 'vitest'
import { boom, bothKinds, loadedRead } from './harness'

/** A read whose two polls have ended. */
async function polledTwice(options: object = {}) {
  const rig = await loadedRead({ poll: 100, ...options })
  for (const call of [1, 2]) {
    await rig.advance(100)
    await rig.calls[call].resolve('polled')
  }
  return rig
}

describe('pollCount', () => {
  it.each(bothKinds)('of %s counts polls as they end, and not their attempts', async (_, start) => {
    const { calls, state, advance } = start({ poll: 100, retry: { limit: 1, delay: 10 }, onError() {} })
    await calls[0].resolve('a')
    await advance(100)
    expect(state()).toMatchObject({ pollCount: 0, isFetching: true })
    await calls[1].resolve('b')
    await advance(100)
    await calls[2].reject(boom)
    await advance(10)
    expect(state().pollCount).toBe(1)
    await calls[3].reject(boom)
    expect(state().pollCount).toBe(2)
  })

  it('lets poll give up, until a reload', async () => {
    const { request, calls, state, advance } = await polledTwice({ poll: (state: any) => state.pollCount < 2 && 100 })
    await advance(10_000)
    expect([calls.length, state().phase]).toEqual([3, 'none'])
    request.reload()
    await calls[3].resolve('reloaded')
    expect(state()).toMatchObject({ pollCount: 0, phase: 'scheduled' })
  })

  it.each([
    ['run', ({ request }) => request.run(1)],
    ['reload', ({ request }) => request.reload()],
    ['reset', ({ request }) => request.reset()],
    ['new args', ({ request }) => request.setArgs([2])],
    ['null args', ({ request }) => request.setArgs(null)],
  ])('starts again at %s, even in the middle of a poll', async (_, act) => {
    const rig = await polledTwice()
    await rig.advance(100)
    act(rig)
    expect(rig.state().pollCount).toBe(0)
  })

  it('is left alone by a reload on focus, an invalidation and setData', async () => {
    const { request, calls, state, environment } = await polledTwice({ reloadOnFocus: true })
    environment.focus()
    await calls[3].resolve('focused')
    request.actor.send({ type: 'invalidate' })
    await calls[4].resolve('invalidated')
    request.setData('set')
    expect(state().pollCount).toBe(2)
  })

  it('counts a poll that fell due while the page was hidden, and one that outlasts the option', async () => {
    const { request, calls, state, advance, environment } = await loadedRead({ poll: 100 })
    environment.setVisible(false)
    await advance(500)
    environment.setVisible(true)
    request.setOptions({ poll: false })
    await calls[1].resolve('polled')
    expect(state().pollCount).toBe(1)
  })
})

describe('updatedAt', () => {
  it('is when the confirmed data arrived, and goes with that data', async () => {
    const { request, calls, state, advance } = await loadedRead({ keepPreviousData: true })
    await advance(10)
    request.reload()
    await calls[1].reject(boom)
    expect(state()).toMatchObject({ updatedAt: 0, finishedAt: 10 })
    request.setData('set')
    expect(state().updatedAt).toBe(10)
    request.setArgs([2])
    expect(state()).toMatchObject({ data: 'set', updatedAt: undefined })
  })
})
