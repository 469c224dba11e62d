import { expect, test, vi } from 'vitest'
import { useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'

describeInBothModes('a load that its watchers leave', ({ renderHook }) => {
  test.each(['unmount', 'change key'])('calls onCancel at every call site when they %s together', async (how) => {
    const { user, wrapper, advance } = setUp()
    const [first, second] = [vi.fn(), vi.fn()]
    const { rerender, unmount } = renderHook(
      (id) => [useResource(user(id), { onCancel: first }), useResource(user(id), { onCancel: second })],
      { wrapper, initialProps: 1 },
    )
    if (how === 'unmount') unmount()
    else rerender(2)
    await advance()
    for (const onCancel of [first, second]) expect(onCancel).toHaveBeenCalledExactlyOnceWith('unmounted', [1])
  })

  test('calls onCancel at the last to leave, and not at one that left while it went on', async () => {
    const { user, wrapper, advance } = setUp()
    const [older, newer] = [vi.fn(), vi.fn()]
    const hooks = [older, newer].map((onCancel) => renderHook(() => useResource(user(1), { onCancel }), { wrapper }))
    for (const { unmount } of hooks.reverse()) {
      unmount()
      await advance()
    }
    expect([older.mock.calls, newer.mock.calls]).toEqual([[['unmounted', [1]]], []])
  })
})
