import { act } from '@testing-library/react'
import { BehaviorSubject } from 'rxjs'
import { expect, test, vi } from 'vitest'
import { createFunction } from '../adapters/react-async/harness'
import { describeInBothModes } from '../support/modes'
import { loadSample } from './loadSample'

describeInBothModes('the example for', (mode) => {
  test('React Async retries, and loads again when what it watches changes', async () => {
    const loadName = createFunction()
    const { exports, wrapper, advance } = await loadSample(mode, 'Greeting', [], { loadName })
    const { container, rerender } = mode.render(<exports.Greeting id={1} />, { wrapper })
    await loadName.calls[0].reject(new Error('down'))
    expect(container.textContent).toBe('Loading…')
    await advance(1000)
    await loadName.calls[1].resolve('Ada')
    expect(container.textContent).toBe('Hello, Ada')
    rerender(<exports.Greeting id={2} />)
    expect(loadName.calls.map(({ props }) => props.id)).toEqual([1, 1, 2])
  })

  test('ahooks waits until ready, delays its spinner, debounces, and keeps a page until the next', async () => {
    const sample = await loadSample(mode, 'useSearch', ['search'])
    const site = sample.mount('', 1)
    expect(site.current.status).toBe('idle')
    site.update('a', 1)
    expect(site.current).toMatchObject({ status: 'pending', isLoading: false })
    await sample.advance(200)
    expect(site.current.isLoading).toBe(true)
    await sample.resolve('search', ['ant'])
    site.update('a', 2)
    site.update('a', 3)
    await sample.advance(300)
    expect(site.current).toMatchObject({ data: ['ant'], isPreviousData: true })
    expect(sample.argsOf('search')).toEqual(['a 1', 'a 3'])
  })

  test('ahooks polls, but not in a hidden tab, reloads on focus, and takes a local change', async () => {
    const sample = await loadSample(mode, 'useSearch', ['search'])
    const site = sample.mount('a', 1)
    await sample.resolve('search', ['ant'])
    act(() => sample.environment.focus())
    await sample.resolve('search', ['ape'])
    await sample.advance(30_000)
    await sample.resolve('search', ['auk'])
    site.call('setData', (all) => [...all, 'asp'])
    act(() => sample.environment.setVisible(false))
    await sample.advance(90_000)
    expect([site.current.data, sample.calls('search').length]).toEqual([['auk', 'asp'], 3])
  })

  test('react-use starts idle, lets the newest call win, retries by hand, and takes an edit', async () => {
    const sample = await loadSample(mode, 'useTranslation', ['translate'])
    const site = sample.mount()
    expect(site.current.status).toBe('idle')
    site.call('translate', 'one')
    site.call('translate', 'two')
    await sample.reject('translate')
    site.call('retry')
    await sample.resolve('translate', 'deux')
    await sample.resolve('translate', 'un', 0)
    expect([site.current.value, sample.argsOf('translate')]).toEqual(['deux', ['one', 'two', 'two']])
    site.call('edit', 'Deux')
    expect(site.current.value).toBe('Deux')
  })

  test('@react-hook/async, by hand, keeps its value when cancelled, and ends on unmount', async () => {
    const sample = await loadSample(mode, 'useQuoteOnDemand', ['getQuote'])
    const site = sample.mount()
    site.call('run', 'A')
    await sample.resolve('getQuote', 10)
    site.call('run', 'B')
    site.call('cancel')
    expect(site.current).toMatchObject({ status: 'cancelled', data: 10 })
    site.call('run', 'C')
    await site.unmount()
    expect(sample.calls('getQuote').map(({ signal }) => signal.aborted)).toEqual([false, true, true])
  })

  test('@react-hook/async, as an effect, keeps its value while the next loads', async () => {
    const sample = await loadSample(mode, 'useQuote', ['getQuote'])
    const site = sample.mount('A')
    await sample.resolve('getQuote', 10)
    site.update('B')
    expect(site.current).toMatchObject({ status: 'pending', data: 10, args: ['B'] })
  })

  test('use-async-effect knows the latest run, cleans each up, and runs from a layout effect', async () => {
    const sample = await loadSample(mode, 'useRoom', ['open', 'measure'])
    const log: string[] = []
    const connection = (name) => ({
      greet: () => log.push(`greet ${name}`),
      close: async () => log.push(`close ${name}`),
    })
    const site = sample.mount('a')
    site.update('b')
    expect(sample.calls('open').map(({ signal }) => signal.aborted)).toEqual([true, false])
    await sample.resolve('open', connection('a'), 0)
    await sample.resolve('open', connection('b'), 1)
    expect(sample.calls('measure').flatMap(({ args, signal }) => (signal.aborted ? [] : args))).toEqual(['b'])
    await site.unmount()
    expect(log).toEqual(['close a', 'greet b', 'close b'])
  })

  test('react-observe-async skips to the newest deps, follows an observable, and runs every call', async () => {
    const currency = new BehaviorSubject('EUR')
    const sample = await loadSample(mode, 'useShop', ['getPrice', 'order'], { currency })
    const site = sample.mount('a', 'old')
    await sample.advance()
    site.update('b', 'old')
    site.update('c', 'old')
    await sample.resolve('getPrice', 1)
    await sample.resolve('getPrice', 3)
    await act(async () => currency.next('USD'))
    await sample.resolve('getPrice', 4)
    expect([site.current.price, sample.argsOf('getPrice')]).toEqual([4, ['a EUR', 'c EUR', 'c USD']])

    site.call('buy')
    site.call('buy')
    site.update('c', 'new')
    await sample.resolve('order')
    expect(sample.argsOf('order')).toEqual(['c old', 'c new'])
  })

  test('a small hook waits for its trigger, retries, calls back, resets, and is silent after unmount', async () => {
    const sample = await loadSample(mode, 'useNameCheck', ['checkName'])
    const onSuccess = vi.fn()
    const site = sample.mount(onSuccess)
    expect(sample.calls('checkName')).toEqual([])
    site.call('trigger', 'ada')
    await sample.reject('checkName')
    await sample.advance(1000)
    await sample.resolve('checkName', true)
    expect(site.current.status).toBe('success')
    site.call('reset')
    expect(site.current.status).toBe('idle')
    site.call('trigger', 'bob')
    await site.unmount()
    await sample.resolve('checkName', false)
    expect(onSuccess.mock.calls).toEqual([[true, ['ada']]])
  })

  test('the wish list has a dependent read that polls beside a write that appends', async () => {
    const sample = await loadSample(mode, 'useTeamChat', ['getUser', 'getMessages', 'post'])
    const site = sample.mount()
    expect(sample.argsOf('getMessages')).toEqual([])
    await sample.resolve('getUser', { team: 'red' })
    await sample.resolve('getMessages', ['hi'])
    site.call('say', 'hello')
    await sample.advance(5000)
    await sample.resolve('getMessages', ['hi'])
    expect(site.current.messages).toEqual(['hi', 'hello'])
    await sample.resolve('post')
    await sample.resolve('getMessages', ['hi', 'hello', 'bye'])
    expect([site.current.messages, sample.argsOf('getMessages')]).toEqual([
      ['hi', 'hello', 'bye'],
      Array(3).fill('red'),
    ])
  })
})
