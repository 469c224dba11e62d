import { Profiler } from 'react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, useAsync, useIsFetching, useResource } from 'xstate-async-hooks'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { settle } from './harness'

/** Long enough for React to commit a change of an external store, and too short for its scheduler. */
async function microtasks() {
  for (let turn = 0; turn < 20; turn++) await undefined
}

describeInBothModes('answers that come one by one', ({ render }) => {
  function mount(count: number, isShared = false) {
    const environment = createTestEnvironment()
    const answers: (() => void)[] = []
    const load = (_, id: number) => new Promise<string>((resolve) => (answers[id] = () => resolve('x')))
    const item = createResource('item', load)
    const Own = ({ id }) => useAsync(load, [id]).data
    const Shared = ({ id }) => useResource(item(id)).data
    const Site = isShared ? Shared : Own
    const onCommit = vi.fn()
    const filter = vi.fn(() => true)
    const counts: number[] = []
    const Counter = () => void counts.push(useIsFetching(filter))
    const { container } = render(
      <AsyncProvider cache={createCache()} environment={environment}>
        <Counter />
        <Profiler id="sites" onRender={onCommit}>
          {Array.from({ length: count }, (_, id) => (
            <Site key={id} id={id} />
          ))}
        </Profiler>
      </AsyncProvider>,
    )
    onCommit.mockClear()
    const answer = (id: number) => (answers[id](), microtasks())
    return { environment, answer, filter, counts, onCommit, shown: () => container.textContent.length }
  }

  test.each([false, true])('share commits in a burst, and all show in the end (cached: %s)', async (isShared) => {
    const { answer, onCommit, shown } = mount(100, isShared)
    for (let id = 0; id < 50; id++) await answer(id)
    expect(shown()).toBe(1)
    await settle()
    expect([shown(), onCommit.mock.calls.length]).toEqual([50, 2])
  })

  test('are counted by `useIsFetching` without a look at all runs for each', async () => {
    const { answer, filter, counts } = mount(100)
    await settle()
    filter.mockClear()
    for (let id = 0; id < 80; id++) await answer(id)
    await settle()
    expect(counts.at(-1)).toBe(20)
    expect(filter.mock.calls.length).toBeLessThan(1500)
  })

  test('show at once if there is a pause between them, also after a burst', async () => {
    const { environment, answer, shown } = mount(100)
    for (let id = 0; id < 5; id++) await answer(id)
    await settle()
    for (let id = 5; id < 10; id++) {
      await environment.advance(50)
      await answer(id)
      expect(shown()).toBe(id + 1)
    }
  })

  test('show at once if few others are awaited', async () => {
    const { answer, shown } = mount(12)
    for (let id = 0; id < 12; id++) {
      await answer(id)
      expect(shown()).toBe(id + 1)
    }
  })
})
