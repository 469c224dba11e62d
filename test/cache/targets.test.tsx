import { act } from '@testing-library/react'
import { describe, expect, test } from 'vitest'
import { useAsyncCallback, useResource } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'

describe.each<[string, (result: any) => any]>([
  ['a result', (result) => result],
  ['a copy of a result', (result) => ({ ...result })],
  ['a frozen result', Object.freeze],
])('%s', (_, toTarget) => {
  describeInBothModes('as a target', ({ renderHook }) => {
    function mount(optionsFor: (target: any) => object) {
      const parts = setUp({ staleTime: Infinity })
      const save = createTestTask()
      for (const id of [1, 2]) parts.cache.set(parts.user(id), 'old')
      const hook = renderHook(
        (id) => {
          const shown = toTarget(useResource(id ? parts.user(id) : null))
          return { shown, write: useAsyncCallback(save, optionsFor(shown)) }
        },
        { wrapper: parts.wrapper, initialProps: 1 },
      )
      const loaded = () => parts.task.calls.map(({ args }) => args[0])
      return { ...parts, ...hook, loaded, finish: () => act(() => save.calls[0].resolve('done')) }
    }

    test.each([
      ['another key', 2, [2]],
      ['no key', 0, []],
    ])('invalidates the key that it showed, and what its hook shows after moving to %s', async (_, id, atOnce) => {
      const { result, rerender, advance, loaded, finish } = mount((shown) => ({ invalidates: () => shown }))
      act(() => result.current.write.run())
      rerender(id)
      await advance()
      await finish()
      expect(loaded()).toEqual(atOnce)
      rerender(1)
      expect(loaded()).toEqual([...atOnce, 1])
    })

    test('is patched at the key that it showed, and at no other', () => {
      const patches = (patch: any, target: any) => patch(target, () => 'new')
      const { user, cache, result, rerender } = mount(() => ({ patches }))
      const { shown } = result.current
      rerender(2)
      act(() => result.current.write.run(shown))
      expect([1, 2].map((id) => cache.read(user(id))?.data)).toEqual(['new', 'old'])
    })

    test('keeps all its members while its key stays', () => {
      const { result, rerender } = mount(() => ({}))
      const before = { ...result.current.shown }
      rerender(1)
      expect({ ...result.current.shown }).toEqual(before)
    })
  })
})
