import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'

describeInBothModes("a resource's own option wins over a default", ({ renderHook }) => {
  test('waitForOnline holds the first load, from the first render', async () => {
    const warned = vi.spyOn(console, 'warn')
    const { user, task, wrapper, environment, advance } = setUp(
      { waitForOnline: true },
      { defaults: { reads: { waitForOnline: false } } },
    )
    environment.setOnline(false)
    const phases = new Set()
    renderHook(() => phases.add(useResource(user(1)).phase), { wrapper })
    expect([[...phases], task.calls]).toEqual([['paused'], []])
    act(() => environment.setOnline(true))
    await advance()
    expect(task.calls).toHaveLength(1)
    expect(warned).not.toHaveBeenCalled()
  })

  test.each([true, false])('pollWhenHidden: %s', async (pollWhenHidden) => {
    const { user, task, wrapper, environment, resolve, advance } = setUp(
      { poll: 1000, pollWhenHidden },
      { defaults: { reads: { pollWhenHidden: !pollWhenHidden } } },
    )
    renderHook(() => useResource(user(1)), { wrapper })
    await resolve(0, 'Ada')
    act(() => environment.setVisible(false))
    await advance(1000)
    expect(task.calls).toHaveLength(pollWhenHidden ? 2 : 1)
  })

  test.each([true, false])('shareStructure: %s', async (shareStructure) => {
    const { user, wrapper, resolve } = setUp(
      { shareStructure },
      { defaults: { reads: { shareStructure: !shareStructure } } },
    )
    const { result } = renderHook(() => ({ ...useResource(user(1)) }), { wrapper })
    await resolve(0, { name: 'Ada' })
    const { data, reload } = result.current
    act(() => reload())
    await resolve(1, { name: 'Ada' })
    expect(result.current.data === data).toBe(shareStructure)
  })
})
