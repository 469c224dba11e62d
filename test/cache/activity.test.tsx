import { act } from '@testing-library/react'
import * as React from 'react'
import { describe, expect, test } from 'vitest'
import { useResource, useResources } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'

const { Activity } = React

describe.runIf(Activity).each<[string, (key: any) => any]>([
  ['useResource', useResource],
  ['useResources', (key) => useResources([key])[0]],
])('%s', (_, useKey) => {
  describeInBothModes('in <Activity>', ({ render }) => {
    function mount(...options: Parameters<typeof setUp>) {
      const parts = setUp(...options)
      function Name({ id }: { id: number }) {
        const { data, status } = useKey(parts.user(id))
        return <p>{data ?? status}</p>
      }
      const page = (mode: 'visible' | 'hidden', id = 1) => <Activity mode={mode} children={<Name id={id} />} />
      const { container, rerender } = render(page('visible'), { wrapper: parts.wrapper })
      const turn = (...args: Parameters<typeof page>) => act(async () => rerender(page(...args)))
      return { ...parts, container, turn }
    }

    test('hiding aborts the load, and showing starts it again', async () => {
      const { task, container, turn, resolve } = mount()
      await turn('hidden')
      expect(task.calls[0].signal.aborted).toBe(true)
      await turn('visible')
      await resolve(1, 'Ada')
      expect([container.textContent, task.calls.length]).toEqual(['Ada', 2])
    })

    test('a hidden watcher neither polls nor reloads, and catches up when it shows', async () => {
      const { user, cache, task, container, turn, resolve, advance } = mount({ staleTime: Infinity, poll: 100 })
      await resolve(0, 'Ada')
      await turn('hidden')
      cache.invalidate(user(1))
      await advance(1000)
      expect(task.calls).toHaveLength(1)
      await turn('visible')
      expect([container.textContent, task.calls.length]).toEqual(['Ada', 2])
    })

    test.each(['clear', 'eviction'])('after %s while hidden, it shows no old data, and loads again', async (cause) => {
      const { cache, task, container, turn, resolve, advance } = mount({ staleTime: Infinity, gcTime: 100 })
      await resolve(0, 'Ada')
      await turn('hidden')
      await (cause === 'clear' ? cache.clear() : advance(100))
      await turn('visible')
      expect([container.textContent, task.calls.length]).toEqual(['pending', 2])
    })

    test('a key that changes as it hides loads when it shows', async () => {
      const { task, container, turn, resolve } = mount()
      await resolve(0, 'Ada')
      await turn('hidden', 2)
      expect(task.calls).toHaveLength(1)
      await turn('visible', 2)
      await resolve(1, 'Grace')
      expect([container.textContent, task.calls.map(({ args }) => args)]).toEqual(['Grace', [[1], [2]]])
    })
  })
})
