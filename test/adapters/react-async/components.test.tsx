import { act, render } from '@testing-library/react'
import { createRef, useEffect, useLayoutEffect } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { muteErrors } from '../muteErrors'
import { createFunction, describeOnBoth, mount, ours, theirs } from './harness'

const names = ['Initial', 'Pending', 'Fulfilled', 'Rejected', 'Settled']

test('both packages export the same names and enums', () => {
  const namesOf = (library) => Object.keys(library).filter((name) => !['__esModule', 'module.exports'].includes(name))
  expect(namesOf(ours).sort()).toEqual(namesOf(theirs).sort())
  expect([ours.StatusTypes, ours.ActionTypes]).toEqual([theirs.StatusTypes, theirs.ActionTypes])
  expect(ours.default).toBe(ours.Async)
})

describeOnBoth('components', (library, strict) => {
  const { Async, createInstance } = library
  const show = (tree) => render(tree, { reactStrictMode: strict }).container

  test.each(['If', 'Async.'])('each %s* shows in its own states; persist and initial change which', async (prefix) => {
    const deferFn = createFunction()
    let state
    const conditionals = (current) =>
      names.flatMap((name) => {
        state = current
        const Conditional = prefix === 'If' ? library[`If${name}`] : Async[name]
        const props = prefix === 'If' ? { state } : {}
        const flag = name === 'Pending' ? 'initial' : 'persist'
        return [
          <Conditional key={name} {...props} children={`${name} `} />,
          <Conditional key={name + flag} {...props} {...{ [flag]: true }} children={() => `${name}:${flag} `} />,
        ]
      })
    const container = show(<Async deferFn={deferFn}>{conditionals}</Async>)
    const pages = [container.textContent.trim()]
    for (const step of [
      () => act(() => void state.run()),
      () => deferFn.calls[0].reject(new Error()),
      () => act(() => void state.run()),
      () => deferFn.calls[1].resolve('data'),
      () => act(() => void state.run()),
    ]) {
      await step()
      pages.push(container.textContent.trim())
    }
    expect(pages).toEqual([
      'Initial Initial:persist',
      'Initial:persist Pending Pending:initial',
      'Initial:persist Rejected Rejected:persist Settled Settled:persist',
      'Initial:persist Pending Rejected:persist Settled:persist',
      'Fulfilled Fulfilled:persist Settled Settled:persist',
      'Pending Fulfilled:persist Settled:persist',
    ])
  })

  test('function children get the value, then the state', () => {
    const describe = (value, state) => `${value} ${state.status};`
    const container = show(
      <>
        <Async initialValue="one" children={<Async.Resolved children={describe} />} />
        <Async initialValue={new Error('two')} children={<Async.Rejected children={describe} />} />
        <Async initialValue="three" children={<Async.Settled children={({ data }) => data} />} />
        <library.IfFulfilled>no state</library.IfFulfilled>
      </>,
    )
    expect(container.textContent).toBe('one fulfilled;Error: two rejected;three')
    expect(Async.Loading).toBe(Async.Pending)
  })

  test('outside its <Async>, a conditional throws', () => {
    muteErrors()
    expect(() => show(<Async.Pending />)).toThrow(/<Async>/)
  })

  test('an instance has default props, a name and a context of its own', async () => {
    const [promiseFn, onResolve] = [createFunction(), vi.fn()]
    const User = createInstance({ promiseFn, onResolve, id: 1, locale: 'en' }, 'User')
    const container = show(
      <User id={2} onResolve={undefined}>
        <Async initialValue="inner">
          <User.Fulfilled>{(name) => name}</User.Fulfilled>
        </Async>
      </User>,
    )
    await promiseFn.calls[0].resolve('Ada')
    expect(container.textContent).toBe('Ada')
    expect(promiseFn.calls).toMatchObject([{ props: { id: 2, locale: 'en' } }])
    expect(onResolve).toHaveBeenCalledOnce()
    expect([User.displayName, User.Pending.displayName]).toEqual(['User', 'User.Pending'])
  })

  test('a prop of your own that is undefined replaces its default, and an option does not', () => {
    const [promiseFn, deferFn] = [createFunction(), createFunction()]
    const User = createInstance({ promiseFn, id: 1, format: String, watch: 'default' })
    show(<User promiseFn={undefined} id={undefined} format={null} watch={undefined} />)
    expect(promiseFn.calls).toMatchObject([{ props: { id: undefined, format: null, watch: undefined } }])
    const Form = createInstance({ deferFn, initialValue: 'first' })
    expect(show(<Form initialValue={undefined} children={({ data }) => data} />).textContent).toBe('first')
  })

  test.each(['resolve', 'reject'])(
    "on %s, the callback comes between the children's layout effects and their others",
    async (end) => {
      const [promiseFn, ref, log] = [createFunction(), createRef<any>(), []]
      function Child({ value }) {
        useLayoutEffect(() => void (value && log.push('layout effect')), [value])
        useEffect(() => void (value && log.push('effect')), [value])
        return null
      }
      const callback = () => log.push(`callback sees ${ref.current.state.value}`)
      const props = { ref, promiseFn, onResolve: callback, onReject: callback }
      show(<Async {...props} children={({ value }) => <Child value={value} />} />)
      await promiseFn.calls[0][end]('it')
      expect(log).toEqual(['layout effect', 'callback sees it', 'effect'])
    },
  )

  test('an inline promiseFn reloads when the parent renders, and only then', async () => {
    const load = vi.fn(async () => 'data')
    const tree = () => <Async promiseFn={() => load()} />
    const view = await act(async () => render(tree(), { reactStrictMode: strict }))
    await act(async () => view.rerender(tree()))
    expect(load).toHaveBeenCalledTimes(2)
  })

  test('a ref has the state and the actions', async () => {
    const [ref, deferFn] = [createRef<any>(), createFunction()]
    show(<Async ref={ref} deferFn={deferFn} />)
    act(() => void ref.current.run(1))
    await deferFn.calls[0].resolve('saved')
    expect(ref.current.state.data).toBe('saved')
  })

  test("in <Async>, run's promise resolves with the data or the error", async () => {
    const [deferFn, failure] = [createFunction(), new Error()]
    const site = mount(library, 'component', { deferFn }, { reactStrictMode: strict })
    const first = site.call('run')
    await deferFn.calls[0].resolve('saved')
    const second = site.call('run')
    await deferFn.calls[1].reject(failure)
    expect([await first, await second]).toEqual(['saved', failure])
  })

  test('a server renders the first state, and calls nothing', () => {
    const promiseFn = createFunction()
    const page = (props) => renderToString(<Async promiseFn={promiseFn} {...props} children={({ status }) => status} />)
    expect([page({}), page({ suspense: true }), page({ initialValue: 1 })]).toEqual(['pending', 'pending', 'fulfilled'])
    expect(promiseFn.calls).toEqual([])
  })

  test('init, reducer and dispatchMiddleware make a store', () => {
    let state = library.init({})
    const payload = vi.fn()
    const dispatch = library.dispatchMiddleware((action) => (state = library.reducer(state, action)))
    const statuses = ['start', 'unknown', 'cancel', 'fulfill', 'reject'].map((type) => {
      dispatch({ type, payload, meta: { counter: 4 } })
      return state.status
    })
    expect(statuses).toEqual(['pending', 'pending', 'initial', 'fulfilled', 'rejected'])
    expect([state.counter, payload.mock.calls.length]).toEqual([4, 1])
  })

  test('neverSettle is a promise that chains to itself', () => {
    const { neverSettle } = library
    expect(neverSettle instanceof Promise).toBe(true)
    expect(neverSettle.then(vi.fn()).catch(vi.fn()).finally(vi.fn()) === neverSettle).toBe(true)
  })
})
