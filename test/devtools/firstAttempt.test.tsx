import { act } from '@testing-library/react'
import { Suspense } from 'react'
import { describe, expect, onTestFinished, test } from 'vitest'
import { AsyncProvider, createCache, createResource, useResource, useSuspenseResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { describeInBothModes } from '../support/modes'

describeInBothModes('the first attempt of an entry', ({ render }) => {
  function setUp() {
    const environment = createTestEnvironment()
    const cache = createCache({ environment })
    const task = createTestTask<string, [number]>()
    const user = createResource('user', task, { retry: 1, staleTime: Infinity })
    const recorder = new Recorder()
    onTestFinished(recorder.start())
    const Suspended = () => <p>{useSuspenseResource(user(1)).data}</p>
    const Watching = () => <p>{useResource(user(1)).data}</p>
    const show = (Child: typeof Watching) =>
      act(async () => {
        render(
          <AsyncProvider cache={cache} inspect={recorder}>
            <Suspense>
              <Child />
            </Suspense>
          </AsyncProvider>,
        )
      })
    const starts = {
      prefetch: async () => void cache.prefetch(user(1)),
      fetch: async () => void cache.fetch(user(1)).catch(() => {}),
      Suspense: () => show(Suspended),
      useResource: () => show(Watching),
    }
    const advance = (ms: number) => act(() => environment.advance(ms))
    return { task, recorder, network: recorder.network, starts, advance }
  }

  describe.each(['prefetch', 'fetch', 'Suspense', 'useResource'] as const)('that %s starts', (how) => {
    test('is held', async () => {
      const { task, network, starts, advance } = setUp()
      network.setHolding(true)
      await starts[how]()
      expect([task.calls.length, [...network.held].map(({ record }) => record.label)]).toEqual([0, ['user(1)']])
      network.setHolding(false)
      await advance(0)
      expect(task.calls).toHaveLength(1)
    })

    test('is late', async () => {
      const { task, network, starts, advance } = setUp()
      network.setLatency(500)
      await starts[how]()
      await advance(499)
      expect(task.calls).toHaveLength(0)
      await advance(1)
      expect(task.calls).toHaveLength(1)
    })

    test('fails offline, and its retry waits for the network', async () => {
      const { task, network, starts, advance } = setUp()
      network.setOffline(true)
      await starts[how]()
      await advance(60_000)
      expect(task.calls).toHaveLength(0)
      await act(async () => network.setOffline(false))
      expect(task.calls).toHaveLength(1)
    })
  })
})
