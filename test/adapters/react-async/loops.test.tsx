import { act } from '@testing-library/react'
import { useEffect, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { describeInBothModes } from '../../support/modes'
import { createFunction, forms, mount, ours } from './harness'

/** Fails a test whose loop is not stopped, instead of hanging it. */
const ENOUGH = 200

describeInBothModes('a React Async call site', (mode) => {
  const options = { reactStrictMode: mode.strict }

  test.each([
    ['its state as a dependency', (state) => [state]],
    ['no dependencies', () => undefined],
  ])('stops an effect that has %s and calls run', async (_, depsOf) => {
    const deferFn = createFunction()
    const { result } = mode.renderHook(() => {
      const save = ours.useAsync({ deferFn })
      // eslint-disable-next-line react-hooks/exhaustive-deps
      useEffect(() => void (deferFn.calls.length < ENOUGH && save.run({ id: 1 })), depsOf(save))
      return save
    })
    await act(async () => {})
    expect(result.current.error.name).toBe('LoopError')
    expect(deferFn.calls.length).toBeLessThan(50)
  })

  test("stops a child's effect that calls reload, and takes a later call", async () => {
    const promiseFn = createFunction()
    let state
    function Child(props) {
      state = props.state
      useEffect(() => void (!props.isMended && promiseFn.calls.length < ENOUGH && props.state.reload()))
      return null
    }
    const page = (isMended) => (
      <ours.Async promiseFn={promiseFn} children={(state) => <Child {...{ state, isMended }} />} />
    )
    const view = await act(async () => mode.render(page(false)))
    expect([state.error.name, promiseFn.calls.length < 50]).toEqual(['LoopError', true])
    await act(async () => view.rerender(page(true)))
    act(() => state.reload())
    await promiseFn.calls.at(-1).resolve('data')
    expect(state.data).toBe('data')
  })

  test.each(forms)('stops an onReject that reloads the %s for ever, and takes a later reload', async (form) => {
    const promiseFn = createFunction()
    const site = mount(ours, form, { promiseFn, onReject: () => site.state.reload() }, options)
    for (let round = 0; round < 60; round++) await promiseFn.calls[round]?.reject(new Error('down'))
    expect([site.state.error.name, promiseFn.calls.length]).toEqual(['LoopError', 40])
    site.call('reload')
    expect(promiseFn.calls).toHaveLength(41)
  })

  test.each(forms)('lets a test call the %s many times, with no pause', (form) => {
    const deferFn = createFunction()
    const site = mount(ours, form, { deferFn }, options)
    for (let round = 0; round < 100; round++) site.call('run', 'same')
    expect([site.state.status, deferFn.calls.length]).toEqual(['pending', 100])
  })

  test('lets an effect make a long chain of different calls, and many calls at once', async () => {
    const deferFn = vi.fn(async ([step]: number[]) => step)
    const { result } = mode.renderHook(() => {
      const [step, setStep] = useState(0)
      const { run, data } = ours.useAsync({ deferFn })
      useEffect(() => {
        for (let count = step === 45 ? 100 : 1; count > 0; count--) run(step)
        if (step < 45) setStep(step + 1)
      }, [run, step])
      return data
    })
    await act(async () => {})
    expect(result.current).toBe(45)
    expect(deferFn.mock.calls.filter(([[step]]) => step > 0)).toHaveLength(144)
  })
})
