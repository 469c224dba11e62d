import { act, cleanup, render } from '@testing-library/react'
import { Component, Suspense, useEffect } from 'react'
import { afterEach, expect, test, vi } from 'vitest'
import { hasActivity } from '../../hooks/harness'
import { muteErrors } from '../muteErrors'
import { createFunction, mount, ours, theirs } from './harness'

afterEach(cleanup)

/** Runs a scenario on each package, and asserts what each gives. */
function differ(title: string, expected: { theirs: unknown; ours: unknown }, scenario, applies = true) {
  test.runIf(applies)(title, async () => {
    const outcomes = { theirs: await scenario(theirs, createFunction()), ours: await scenario(ours, createFunction()) }
    expect(outcomes).toEqual(expected)
  })
}

differ('StrictMode', { theirs: 'pending', ours: 'fulfilled' }, async (library) => {
  const site = mount(library, 'hook', { promiseFn: async () => 'data' }, { reactStrictMode: true })
  await act(async () => {})
  return site.state.status
})

differ(
  'a hidden <Activity> is shown again',
  { theirs: 'pending', ours: 'fulfilled' },
  async (library, promiseFn) => {
    const site = mount(library, 'hook', { promiseFn })
    await site.setHidden(true)
    await site.setHidden(false)
    await promiseFn.calls.at(-1).resolve('data')
    return site.state.isFulfilled ? 'fulfilled' : 'pending'
  },
  hasActivity,
)

differ('<Async suspense>', { theirs: '', ours: 'data' }, async ({ Async }, promiseFn) => {
  muteErrors()
  const container = document.createElement('div')
  const page = <Async promiseFn={promiseFn} suspense children={({ data }) => data} />
  try {
    await act(async () => render(<Suspense>{page}</Suspense>, { container }))
  } catch (error) {
    // The original cancels its run when the fallback hides it, and may then loop until React gives up.
    expect(error.message).toContain('Maximum update depth')
  }
  await promiseFn.calls[0].resolve('data')
  return container.textContent
})

for (const [action, value] of Object.entries({ setData: 'local', setError: new Error('local') })) {
  differ(`${action} during a run`, { theirs: ['late', false], ours: [value, true] }, async (library, promiseFn) => {
    const site = mount(library, 'hook', { promiseFn })
    site.call(action, value)
    await promiseFn.calls[0].resolve('late')
    return [site.state.value, promiseFn.calls[0].signal.aborted]
  })
}

differ("setData's callback in the hook", { theirs: undefined, ours: 'new' }, (library) => {
  const site = mount(library, 'hook', {})
  let rendered
  site.call('setData', 'new', () => (rendered = site.state.data))
  return rendered
})

differ('promise during a run', { theirs: [], ours: ['data'] }, async (library, promiseFn) => {
  const heard = []
  mount(library, 'hook', { promiseFn }).state.promise.then((data) => heard.push(data))
  await promiseFn.calls[0].resolve('data')
  return heard
})

differ('reload and watch beside initialValue', { theirs: 0, ours: 2 }, (library, promiseFn) => {
  const site = mount(library, 'hook', { promiseFn, initialValue: 'seed' })
  site.call('reload')
  site.update({ watch: 1 })
  return promiseFn.calls.length
})

differ('a falsy initialValue', { theirs: 4, ours: 0 }, (library, promiseFn) => {
  for (const initialValue of [0, '', false, null]) mount(library, 'hook', { promiseFn, initialValue })
  return promiseFn.calls.length
})

differ('reload with the promise option', { theirs: 'pending', ours: 'fulfilled' }, async (library) => {
  const site = mount(library, 'hook', { promise: Promise.resolve('data') })
  await act(async () => {})
  site.call('reload')
  const { status } = site.state
  await act(async () => {})
  return status
})

differ('counter and onCancel', { theirs: [4, 3], ours: [2, 0] }, async (library, promiseFn) => {
  const onCancel = vi.fn()
  const site = mount(library, 'hook', { promiseFn, onCancel })
  await promiseFn.calls[0].resolve('one')
  site.update({ watch: 2 })
  await promiseFn.calls[1].resolve('two')
  site.call('cancel')
  site.unmount()
  return [site.state.counter, onCancel.mock.calls.length]
})

differ('watchFn replaces a pending run in the hook', { theirs: 0, ours: 1 }, (library, promiseFn) => {
  const onCancel = vi.fn()
  mount(library, 'hook', { promiseFn, onCancel, watchFn: (a, b) => a.id !== b.id }).update({ id: 2 })
  return onCancel.mock.calls.length
})

differ('reload in <Async>, before any run', { theirs: [2, 1], ours: [2, 0] }, (library, promiseFn) => {
  const deferFn = createFunction()
  mount(library, 'component', { promiseFn, deferFn }).call('reload')
  return [promiseFn.calls.length, deferFn.calls.length]
})

differ('reload in <Async>, after a run', { theirs: [2, 2], ours: [1, 2] }, (library, promiseFn) => {
  const deferFn = createFunction()
  const site = mount(library, 'component', { promiseFn, deferFn })
  site.call('run')
  site.call('reload')
  return [promiseFn.calls.length, deferFn.calls.length]
})

differ('reload after a run, once deferFn has gone', { theirs: 1, ours: 2 }, (library, promiseFn) => {
  const site = mount(library, 'hook', { promiseFn, deferFn: createFunction() })
  site.call('run')
  site.update({ deferFn: undefined })
  site.call('reload')
  return promiseFn.calls.length
})

differ('promise as a default of createInstance', { theirs: 'initial', ours: 'fulfilled' }, async (library) => {
  const site = mount({ Async: library.createInstance({ promise: Promise.resolve('data') }) }, 'component', {})
  await act(async () => {})
  return site.state.status
})

differ('onResolve beside a dispatcher in <Async>', { theirs: 0, ours: 1 }, async (library, promiseFn) => {
  const onResolve = vi.fn()
  mount(library, 'component', { promiseFn, onResolve, dispatcher: (action, dispatch) => dispatch(action) })
  await promiseFn.calls[0].resolve('data')
  return onResolve.mock.calls.length
})

differ(
  'a start that is released after a cancel',
  { theirs: [1, 'pending'], ours: [0, 'initial'] },
  (library, deferFn) => {
    let release
    const dispatcher = (action, dispatch) =>
      action.type === 'start' ? (release = () => dispatch(action)) : dispatch(action)
    const site = mount(library, 'hook', { deferFn, dispatcher })
    site.call('run')
    site.call('cancel')
    act(() => release())
    return [deferFn.calls.length, site.state.status]
  },
)

differ(
  'cancel after a failure that is no Error',
  { theirs: 'fulfilled', ours: 'rejected' },
  async (library, promiseFn) => {
    const site = mount(library, 'hook', { promiseFn })
    await promiseFn.calls[0].reject('text')
    site.call('reload')
    site.call('cancel')
    return site.state.status
  },
)

differ("run in a child's mount effect", { theirs: true, ours: false }, (library, deferFn) => {
  function Child({ run }) {
    useEffect(() => void run(), [run])
    return null
  }
  const Parent = () => <Child run={library.useAsync({ deferFn }).run} />
  render(<Parent />)
  return deferFn.calls[0].signal.aborted
})

differ('a function that returns no promise', { theirs: 'rejected', ours: 'fulfilled' }, async (library) => {
  const site = mount(library, 'hook', { promiseFn: () => 'plain' })
  await act(async () => {})
  return site.state.status
})

differ(
  'an inline promiseFn in the hook',
  { theirs: [100, undefined], ours: [25, 'LoopError'] },
  async (library, load) => {
    muteErrors()
    let state
    function Looping() {
      // The last identity is kept, so that the test ends.
      state = library.useAsync(load.calls.length < 99 ? (...args) => load(...args) : load)
      return null
    }
    await act(async () => render(<Looping />))
    return [load.calls.length, state.error?.name]
  },
)

differ('<Async> is a class', { theirs: true, ours: false }, ({ Async }) => Async.prototype instanceof Component)

differ('globalScope is the global object', { theirs: true, ours: false }, ({ globalScope }) => 'Date' in globalScope)
