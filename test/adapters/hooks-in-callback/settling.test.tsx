import * as React from 'react'
import { expect, test, vi } from 'vitest'
import { describeInBothModes } from '../../support/modes'
import { muteErrors } from '../muteErrors'
import { Count, flush, mountApp, ours, useCount, watch } from './harness'

const failure = new Error('broken')
const never = new Promise(() => {})
const raise = (value) => () => {
  throw value
}

describeInBothModes('no promise stays pending', ({ render }) => {
  test.each([
    ['in render', raise(failure)],
    ['in an effect', () => React.useEffect(() => raise(failure)(), [])],
    ['in a layout effect', () => React.useLayoutEffect(() => raise(failure)(), [])],
  ])('a hook that throws %s rejects its own promise only', async (_when, hook) => {
    muteErrors()
    const app = mountApp(render, ours)
    const bystander = await app.read(useCount, (state, utils) => state === 1 && utils.resolve())
    expect(await app.read(hook)).toEqual({ status: 'rejected', reason: failure })
    await app.setCount(1)
    expect([bystander.value, app.text()]).toEqual([1, 'alive'])
  })

  test('a hook whose cleanup throws leaves the tree alive', async () => {
    muteErrors()
    const app = mountApp(render, ours)
    const cleanUp = vi.fn(raise(failure))
    const outcome = await app.read(() => React.useEffect(() => cleanUp, []))
    expect(cleanUp).toHaveBeenCalled()
    expect(outcome.status).not.toBe('pending')
    expect([app.text(), (await app.read(useCount)).value]).toEqual(['alive', 0])
  })

  test('an async suspender that fails rejects the promise', async () => {
    const outcome = await mountApp(render, ours).read(useCount, () => Promise.reject(failure))
    expect(outcome).toEqual({ status: 'rejected', reason: failure })
  })

  test('a hook that suspends resolves when it is ready', async () => {
    let value, release
    const loading = new Promise((resolve) => (release = resolve))
    const outcome = await mountApp(render, ours).read(() => value ?? raise(loading)())
    expect(outcome.status).toBe('pending')
    await flush(() => release((value = 'ready')))
    expect(outcome.value).toBe('ready')
  })

  test('an unmount before the first state rejects, and never calls the suspender', async () => {
    const app = mountApp(render, ours)
    const suspender = vi.fn()
    const outcome = await app.read(raise(never), suspender)
    await app.unmount()
    expect(outcome.reason.message).toContain('unmounted before')
    expect(suspender).not.toHaveBeenCalled()
  })

  test('a read sees an update that was made just before it', async () => {
    const { HooksWrapper, getHookState } = ours.createActionsPackage()
    let setCount, outcome
    function App() {
      const [count, set] = React.useState(0)
      setCount = set
      return <Count.Provider value={count} children={<HooksWrapper />} />
    }
    render(<App />)
    await flush(() => {
      setCount(7)
      outcome = watch(getHookState(useCount))
    })
    expect(outcome.value).toBe(7)
  })

  test('a read from a mount effect outlives the replay of effects', async () => {
    const outcomes = []
    function Owner() {
      const [HooksWrapper, getHookState] = ours.useHooksInCallback()
      React.useEffect(() => void outcomes.push(watch(getHookState(useCount))), [getHookState])
      return <HooksWrapper />
    }
    await flush(() => render(<Owner />))
    expect(outcomes[0]).toEqual({ status: 'resolved', value: -1 })
  })

  const Suspended = raise(never)
  const hiders = [
    [
      'Suspense',
      ({ hidden, children }) => (
        <React.Suspense>
          {children}
          {hidden && <Suspended />}
        </React.Suspense>
      ),
    ],
    ['Activity', ({ hidden, children }) => <React.Activity mode={hidden ? 'hidden' : 'visible'} children={children} />],
  ].filter(([name]) => name in React)

  async function mountHidden(Hider) {
    const { HooksWrapper, getHookState } = ours.createActionsPackage()
    const tree = (hidden, count) => (
      <Count.Provider value={count}>
        <Hider hidden={hidden} children={<HooksWrapper />} />
      </Count.Provider>
    )
    const { rerender, unmount } = render(tree(false, 0))
    let outcome
    await flush(() => (outcome = watch(getHookState(useCount, (state, utils) => state === 1 && utils.resolve()))))
    await flush(() => rerender(tree(true, 0)))
    expect(outcome.status).toBe('pending')
    return { outcome, show: () => rerender(tree(false, 1)), unmount }
  }

  test.each(hiders)('a read waits while %s hides the wrapper', async (_name, Hider) => {
    const { outcome, show } = await mountHidden(Hider)
    await flush(show)
    expect(outcome.value).toBe(1)
  })

  test.each(hiders)('a read rejects if the wrapper unmounts while %s hides it', async (_name, Hider) => {
    const { outcome, unmount } = await mountHidden(Hider)
    await flush(unmount)
    expect(outcome.reason.message).toContain('unmounted before')
  })

  test.each([
    [failure, { message: 'broken' }],
    ['text', { message: 'text', cause: 'text' }],
    [0, { message: 'The hook threw a value that is not an Error.', cause: 0 }],
  ])('a subscriber gets an Error when the hook throws %s', async (thrown, expected) => {
    muteErrors()
    const app = mountApp(render, ours)
    const { calls } = await app.subscribe(() => (useCount() === 1 ? raise(thrown)() : 'fine'))
    for (const count of [1, 2]) await app.setCount(count)
    await app.unmount()
    expect(calls).toEqual([
      [null, { state: 'fine', isBeforeUnmount: false }],
      [expect.any(Error), null],
    ])
    expect(calls[1][0]).toMatchObject(expected)
  })

  test('a subscriber that throws is handed its error, and its hook unmounts', async () => {
    const app = mountApp(render, ours)
    const subscriber = vi.fn().mockImplementationOnce(raise(failure))
    await flush(() => app.subscribeToHookState(app.useCount, subscriber))
    expect(subscriber.mock.calls.slice(1)).toEqual([[failure, null]])
    expect([app.mountedHooks, app.text()]).toEqual([0, 'alive'])
  })

  test('arguments that are not functions get a TypeError', async () => {
    const app = mountApp(render, ours)
    expect((await app.read({ values: {} })).reason).toEqual(
      new TypeError('The hook must be a function: pass useThing or () => useThing(id), not its result.'),
    )
    expect((await app.read(useCount, 500)).reason).toEqual(new TypeError('The suspender must be a function.'))
    expect(() => app.subscribeToHookState(useCount)).toThrow('takes a hook, then a function')
  })
})
