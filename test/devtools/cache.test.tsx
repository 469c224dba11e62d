import { act } from '@testing-library/react'
import { expect, onTestFinished, test } from 'vitest'
import { AsyncProvider, createCache, createResource, useResource } from 'xstate-async-hooks'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { describeInBothModes } from '../support/modes'

const user = createResource('user', (_, id: number) => ({ id }), { staleTime: Infinity, gcTime: 1000 })

function User({ id }: { id: number }) {
  return <p>{useResource(user(id)).status}</p>
}

describeInBothModes('the entries that the devtools list', ({ render }) => {
  function setUp() {
    const environment = createTestEnvironment()
    const cache = createCache({ environment })
    const recorder = new Recorder()
    onTestFinished(() => recorder.release())
    const show = (id: number) =>
      render(
        <AsyncProvider cache={cache} inspect={recorder}>
          <User id={id} />
        </AsyncProvider>,
      )
    const cached = () => [...recorder.records.values()].filter(({ isCached }) => isCached).map(({ label }) => label)
    return { environment, cache, recorder, show, cached }
  }

  test('are all those of a cache that a call site has used, until the panel goes', async () => {
    const { cache, recorder, show, cached } = setUp()
    await cache.prefetch(user(1))
    expect(cached()).toEqual([])
    show(2)
    await cache.prefetch(user(3))
    cache.set(user(4), { id: 4 })
    expect(cached().sort()).toEqual(['user(1)', 'user(2)', 'user(3)', 'user(4)'])

    recorder.release()
    await cache.prefetch(user(5))
    expect(cached()).not.toContain('user(5)')
  })

  test('stay without watchers, until they are evicted', async () => {
    const { environment, show, cached } = setUp()
    const { unmount } = show(1)
    await act(async () => unmount())
    await environment.advance(999)
    expect(cached()).toEqual(['user(1)'])
    await environment.advance(1)
    expect(cached()).toEqual([])
  })

  test('log each event once', () => {
    const { cache, recorder, show } = setUp()
    show(1)
    act(() => cache.set(user(1), { id: 7 }))
    expect(recorder.log.moments.all().filter(({ event }) => event === 'setData')).toHaveLength(1)
  })
})
