import { useEffect, type ReactNode } from 'react'
import { expect, test, vi } from 'vitest'
import { describeInBothModes } from './modes'

describeInBothModes('describeInBothModes', ({ strict, render, renderHook }) => {
  const wrapper = ({ children }: { children: ReactNode }) => <main>{children}</main>

  test('render replays effects only in StrictMode, inside a wrapper too', () => {
    const effect = vi.fn()
    function Page() {
      useEffect(effect, [])
      return null
    }
    render(<Page />, { wrapper })
    expect(effect).toHaveBeenCalledTimes(strict ? 2 : 1)
  })

  test('renderHook does the same, on a page that the last test left empty', () => {
    expect(document.body.innerHTML).toBe('')
    const effect = vi.fn()
    renderHook(() => useEffect(effect, []), { wrapper })
    expect(effect).toHaveBeenCalledTimes(strict ? 2 : 1)
  })
})
