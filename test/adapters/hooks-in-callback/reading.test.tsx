import { useEffect, useState } from 'react'
import { describe, expect, test, vi } from 'vitest'
import { describeInBothModes } from '../../support/modes'
import { muteErrors } from '../muteErrors'
import { AppBoundary, flush, librariesFor, mountApp, ours, theirs, useCount } from './harness'

test('the entry has the exports of the original', () => {
  expect(Object.keys(ours).sort()).toEqual(['createActionsPackage', 'useHooksInCallback'])
  expect(Object.keys(ours.createActionsPackage())).toEqual(Object.keys(theirs.createActionsPackage()))
})

describeInBothModes('reading hooks', ({ strict, render, renderHook }) => {
  describe.each(librariesFor(strict))('in %s', (_name, library) => {
    test('each read gives the state of its moment, and unmounts its hook', async () => {
      const app = mountApp(render, library)
      expect(await app.read(app.useCount)).toEqual({ status: 'resolved', value: 0 })
      await app.setCount(5)
      expect(await app.read(app.useCount)).toEqual({ status: 'resolved', value: 5 })
      expect([app.mountedHooks, app.text()]).toEqual([0, 'alive'])
    })

    test.each([undefined, null, 0, false, '', NaN, () => {}])('%s is a state like any other', async (value) => {
      expect(await mountApp(render, library).read(() => value)).toEqual({ status: 'resolved', value })
    })

    test('reads that overlap keep their own states', async () => {
      const app = mountApp(render, library)
      const waitFor = (count) => (state, utils) => state === count && utils.resolve()
      const [slow, quick] = [await app.read(app.useCount, waitFor(2)), await app.read(app.useCount, waitFor(1))]
      await app.setCount(1)
      expect([slow.status, quick.value, app.mountedHooks]).toEqual(['pending', 1, 1])
      await app.setCount(2)
      expect([slow.value, quick.value, app.mountedHooks]).toEqual([2, 1, 0])
    })

    test('a suspender sees each state once, and can wait for one that an effect sets', async () => {
      function useMeasured() {
        const [width, setWidth] = useState()
        useEffect(() => setWidth(320), [])
        return width
      }
      const seen = []
      const outcome = await mountApp(render, library).read(useMeasured, (state, utils) => {
        seen.push(state)
        if (state !== undefined) utils.resolve()
      })
      expect([seen, outcome.value]).toEqual([[undefined, 320], 320])
    })

    test('a late resolve delivers the state that it came with', async () => {
      const app = mountApp(render, library)
      const resolvers = []
      const outcome = await app.read(useCount, (_state, utils) => resolvers.push(utils.resolve))
      await app.setCount(1)
      await flush(() => resolvers.forEach((resolve) => resolve()))
      expect(outcome).toEqual({ status: 'resolved', value: 0 })
    })

    test.each([
      ['resolve', { status: 'resolved', value: 3 }],
      ['reject', { status: 'rejected', reason: 'gone' }],
    ])('a suspender can %s in its last call', async (method, expected) => {
      const app = mountApp(render, library)
      const outcome = await app.read(useCount, (_state, utils) => utils.isBeforeUnmount && utils[method]('gone'))
      await app.setCount(3)
      expect(outcome.status).toBe('pending')
      await app.unmount()
      expect(outcome).toEqual(expected)
    })

    test('a subscriber gets each new state until it unsubscribes', async () => {
      const app = mountApp(render, library)
      const { calls, unsubscribe } = await app.subscribe(app.useCount)
      for (const count of [1, 1, 2]) await app.setCount(count)
      await unsubscribe()
      await app.setCount(3)
      expect(calls).toEqual([0, 1, 2].map((state) => [null, { state, isBeforeUnmount: false }]))
      expect(app.mountedHooks).toBe(0)
    })

    test('a subscriber gets a last call when the wrapper unmounts', async () => {
      const app = mountApp(render, library)
      const { calls } = await app.subscribe(useCount)
      await app.unmount()
      expect(calls).toEqual([false, true].map((isBeforeUnmount) => [null, { state: 0, isBeforeUnmount }]))
    })

    test('a subscription made in an effect reports once, and ends with its component', async () => {
      const subscriber = vi.fn()
      function Owner() {
        const [HooksWrapper, , subscribeToHookState] = library.useHooksInCallback()
        useEffect(() => subscribeToHookState(useCount, subscriber).unsubscribe, [subscribeToHookState])
        return <HooksWrapper />
      }
      const { unmount } = render(<Owner />)
      await flush()
      await flush(unmount)
      expect(subscriber.mock.calls).toEqual([[null, { state: -1, isBeforeUnmount: false }]])
    })

    test('useHooksInCallback keeps the identity of its result', () => {
      const { result, rerender } = renderHook(() => library.useHooksInCallback())
      const first = result.current
      rerender()
      expect(result.current).toBe(first)
      expect(first).toHaveLength(3)
    })
  })

  test('ours refuses children, where the original drops them', () => {
    muteErrors()
    const show = ({ HooksWrapper }) =>
      render(
        <AppBoundary>
          <HooksWrapper>child</HooksWrapper>
        </AppBoundary>,
      ).container.textContent
    expect([show(theirs.createActionsPackage()), show(ours.createActionsPackage())]).toEqual(['', 'crashed'])
  })
})
