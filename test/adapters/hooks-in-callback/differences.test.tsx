import { cleanup, render } from '@testing-library/react'
import * as React from 'react'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { muteErrors } from '../muteErrors'
import { AppBoundary, flush, mountApp, ours, theirs, useCount, watch } from './harness'

beforeEach(() => void muteErrors())
afterEach(cleanup)

const failure = new Error('broken')
const rejectedWith = (text) => ({
  status: 'rejected',
  reason: expect.objectContaining({ message: expect.stringContaining(text) }),
})
const pending = { status: 'pending' }

function fail() {
  throw failure
}

function differs(name, scenario, expected, run = test) {
  run(name, async () => {
    const actual = { theirs: await scenario(theirs) }
    cleanup()
    actual.ours = await scenario(ours)
    expect(actual).toEqual(expected)
  })
}

differs(
  'StrictMode',
  (library) => {
    vi.spyOn(console, 'log').mockImplementation(() => {})
    return mountApp((tree) => render(tree, { reactStrictMode: true }), library).read(useCount)
  },
  { theirs: pending, ours: { status: 'resolved', value: 0 } },
)

for (const [name, args] of [
  ['the hook throws', [fail]],
  ['the suspender throws', [useCount, fail]],
]) {
  differs(
    name,
    async (library) => {
      const app = mountApp(render, library)
      return [await app.read(...args), app.text()]
    },
    { theirs: [pending, 'crashed'], ours: [{ status: 'rejected', reason: failure }, 'alive'] },
  )
}

differs(
  'the hook suspends',
  async (library) => {
    const never = new Promise(() => {})
    const withFallback = (tree) => render(<React.Suspense fallback="loading">{tree}</React.Suspense>)
    const app = mountApp(withFallback, library)
    await app.read(() => {
      throw never
    })
    return app.text()
  },
  { theirs: 'loading', ours: 'alive' },
)

differs(
  'no wrapper is mounted',
  async (library) => {
    const outcome = watch(library.createActionsPackage().getHookState(useCount))
    await flush()
    return outcome
  },
  { theirs: { status: 'resolved', value: undefined }, ours: rejectedWith('No <HooksWrapper /> is mounted') },
)

differs(
  'a subscription has no wrapper',
  async (library) => {
    const app = mountApp(render, library)
    await app.unmount()
    return (await app.subscribe(useCount)).calls
  },
  { theirs: [], ours: [[rejectedWith('No <HooksWrapper /> is mounted').reason, null]] },
)

differs(
  'the wrapper unmounts, and the suspender settles nothing',
  async (library) => {
    const app = mountApp(render, library)
    const outcome = await app.read(useCount, () => {})
    await app.unmount()
    return outcome
  },
  { theirs: pending, ours: rejectedWith('unmounted before') },
)

differs(
  'hooks left mounted after the suspender rejects',
  async (library) => {
    const app = mountApp(render, library)
    const outcome = await app.read(app.useCount, (_state, utils) => utils.reject(failure))
    return [outcome.reason, app.mountedHooks]
  },
  { theirs: [failure, 1], ours: [failure, 0] },
)

differs(
  'a mount effect runs before that of the wrapper',
  async (library) => {
    const { HooksWrapper, getHookState } = library.createActionsPackage()
    let outcome
    function Early() {
      React.useLayoutEffect(() => void (outcome = watch(getHookState(useCount))), [])
      return null
    }
    await flush(() => render([<Early key="early" />, <HooksWrapper key="wrapper" />]))
    return outcome.value
  },
  { theirs: undefined, ours: -1 },
)

differs(
  'the newer of two wrappers unmounts',
  async (library) => {
    const app = mountApp(render, library)
    const second = render(<app.HooksWrapper />)
    const before = await app.read(useCount)
    await flush(second.unmount)
    return [before.value, (await app.read(useCount)).value]
  },
  { theirs: [-1, undefined], ours: [-1, 0] },
)

differs(
  'a React 19 action awaits the read',
  async (library) => {
    const { HooksWrapper, getHookState } = library.createActionsPackage()
    let start, outcome, release
    function Form() {
      start = React.useTransition()[1]
      return <HooksWrapper />
    }
    render(<Form />, { wrapper: AppBoundary })
    await flush(() =>
      start(() => {
        const promise = getHookState(useCount)
        outcome = watch(promise)
        return Promise.race([promise, new Promise((resolve) => (release = resolve))])
      }),
    )
    const seen = { ...outcome }
    // A stuck action would hold up the transitions of later tests.
    await flush(release)
    return seen
  },
  { theirs: pending, ours: { status: 'resolved', value: -1 } },
  test.runIf(React.useActionState),
)
