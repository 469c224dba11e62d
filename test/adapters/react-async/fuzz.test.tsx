import { cleanup } from '@testing-library/react'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createFunction, forms, mount, ours, theirs, type Form } from './harness'

const step = fc.record({
  type: fc.constantFrom('run', 'reload', 'cancel', 'watch', 'swap', 'render', 'resolve', 'resolve', 'reject', 'set'),
  index: fc.nat(2),
})

/** Plays a script, leaving out what is known to differ, and returns all that an app could have seen. */
async function play(library, form: Form, script, reactStrictMode: boolean) {
  const task = createFunction()
  const trace: unknown[] = []
  const note = (name) => (value) => void trace.push([name, String(value)])
  const options = { promiseFn: task, deferFn: task, onResolve: note('onResolve'), onReject: note('onReject') }
  const site = mount(library, form, options, { reactStrictMode })

  for (const [id, { type, index }] of script.entries()) {
    const call = task.calls.at(-1 - index)
    const moves = {
      // `<Async>` returns the run's promise, which only a later move settles.
      run: () => void site.call('run', id),
      reload: () => form === 'hook' && site.call('reload'),
      cancel: () => site.state.isPending && site.call('cancel'),
      set: () => site.state.isPending || (index ? site.call('setData', id) : site.call('setError', new Error(id))),
      watch: () => site.update({ watch: id }),
      swap: () => site.update({ promiseFn: (...args) => task(...args) }),
      render: () => site.update({ id }),
      resolve: () => call?.resolve(id),
      reject: () => call?.reject(new Error(id)),
    }
    await moves[type]()
    const { status, data, error, value, startedAt, finishedAt } = site.state
    trace.push([status, data, String(error), String(value), !!startedAt, !!finishedAt])
    trace.push(task.calls.map(({ args, props, signal }) => [args, props.id, props.watch, signal.aborted]))
  }
  cleanup()
  return trace
}

test.each(forms)(
  'the %s shows the same states and makes the same calls in both packages, whatever the sequence',
  async (form) => {
    const property = fc.asyncProperty(
      fc.array(step, { maxLength: 25, size: 'max' }),
      fc.boolean(),
      async (script, strict) => {
        expect(await play(ours, form, script, strict)).toEqual(await play(theirs, form, script, false))
      },
    )
    await fc.assert(property, { seed: 1, numRuns: 100 })
  },
  120_000,
)
