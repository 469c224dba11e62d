import * as React from 'react'
import { describe, expect, test, vi } from 'vitest'
import { describeInBothModes } from '../../support/modes'
import { muteErrors } from '../muteErrors'
import { libraries, ours, press, theirs } from './libraries'

describeInBothModes('hotkey hooks', ({ strict, render, renderHook }) => {
  describe.each(libraries)('in %s', (_name, { useHotkey, useHotkeys }) => {
    test.each([
      ['window', window],
      ['document', document],
      ['an element', document.body],
      ['a ref', { current: document.body }],
    ])('%s is heard once per press, until unmount', (_target, target) => {
      const callback = vi.fn()
      const { unmount } = renderHook(() => useHotkey(target, 'esc', callback))
      const event = press(document.body, 'Escape')
      unmount()
      press(document.body, 'Escape')
      expect(callback).toHaveBeenCalledOnce()
      expect(callback.mock.calls[0][0]).toBe(event)
      expect(event.defaultPrevented).toBe(false)
    })

    test('a ref hears only its own element', () => {
      const callback = vi.fn()
      function Editor() {
        const ref = React.useRef(null)
        useHotkey(ref, 'esc', callback)
        return <textarea ref={ref} />
      }
      const { getByRole } = render(<Editor />)
      press(document.body, 'Escape')
      expect(callback).not.toHaveBeenCalled()
      press(getByRole('textbox'), 'Escape')
      expect(callback).toHaveBeenCalledOnce()
    })

    test('a null target turns the hotkey off', () => {
      const callback = vi.fn()
      const { rerender } = renderHook((target) => useHotkey(target, 'a', callback), { initialProps: null })
      const counts = [null, window, null].map((target) => {
        rerender(target)
        press(window, 'a')
        return callback.mock.calls.length
      })
      expect(counts).toEqual([0, 1, 1])
    })

    test('the latest hotkey and callback apply', () => {
      const heard = []
      const { rerender } = renderHook((key) => useHotkey(window, key, () => heard.push(key)), { initialProps: 'a' })
      rerender('b')
      press(window, 'a')
      press(window, 'b')
      expect(heard).toEqual(['b'])
    })

    test('the hooks return nothing', () => {
      const { result } = renderHook(() => [useHotkey(window, 'a', () => {}), useHotkeys(window, [])])
      expect(result.current).toEqual([undefined, undefined])
    })

    test('every matching pair is called in order, until one prevents the default', () => {
      const heard = []
      renderHook(() =>
        useHotkeys(window, [
          ['a', () => heard.push('first')],
          ['b', () => heard.push('another key')],
          ['a', (event) => (heard.push('second'), event.preventDefault())],
          ['a', () => heard.push('third')],
        ]),
      )
      press(window, 'a')
      expect(heard).toEqual(['first', 'second'])
    })

    test('a render does not cost a hotkey its place in line', () => {
      const [first, second] = [vi.fn((event) => event.preventDefault()), vi.fn()]
      const { rerender } = renderHook(() => useHotkey(window, 'a', (event) => first(event)))
      renderHook(() => useHotkey(window, 'a', second))
      rerender()
      press(window, 'a')
      expect([first.mock.calls.length, second.mock.calls.length]).toEqual([1, 0])
    })

    test.runIf(React.Activity)('a hidden Activity hears nothing, and hears again when shown', () => {
      const callback = vi.fn()
      function Panel() {
        useHotkey(window, 'a', callback)
        return null
      }
      const panel = <Panel />
      const { rerender } = render(<React.Activity mode="visible">{panel}</React.Activity>)
      const counts = ['hidden', 'visible'].map((mode) => {
        rerender(<React.Activity mode={mode}>{panel}</React.Activity>)
        press(window, 'a')
        return callback.mock.calls.length
      })
      expect(counts).toEqual([0, 1])
    })
  })

  describe.each([
    ['theirs', theirs, 0],
    ['ours', ours, 1],
  ])('deliberate differences in %s', (_name, { useHotkey }, calls) => {
    function Editor({ id, callback }) {
      const ref = React.useRef(null)
      useHotkey(ref, 'esc', callback)
      return id ? <textarea key={id} ref={ref} /> : null
    }

    test.each([
      ['appears later', null],
      ['is replaced', 'old'],
    ])("a ref's element %s", (_case, firstId) => {
      const callback = vi.fn()
      const { rerender, getByRole } = render(<Editor id={firstId} callback={callback} />)
      rerender(<Editor id="new" callback={callback} />)
      press(getByRole('textbox'), 'Escape')
      expect(callback).toHaveBeenCalledTimes(calls)
    })

    test('a form has a field named "current"', () => {
      const callback = vi.fn()
      // Browsers expose a form's fields as its properties; jsdom does not.
      const form = Object.assign(document.createElement('form'), { current: document.createElement('input') })
      renderHook(() => useHotkey(form, 'esc', callback))
      press(form, 'Escape')
      expect(callback).toHaveBeenCalledTimes(calls)
    })
  })

  test('a window that takes no listeners mounts, where the original throws', () => {
    muteErrors()
    const mount = (library) => () => renderHook(() => library.useHotkey({}, 'a', () => {})).unmount()
    // StrictMode runs the failing effect twice, and React 19 wraps the two errors in one.
    expect(mount(theirs)).toThrow(strict ? Error : 'addEventListener')
    expect(mount(ours)).not.toThrow()
  })

  test.each([
    ['a selector as the target', ['#editor', []], 'but got a string'],
    ['no target', [[['a', () => {}]]], 'takes a target, then a list'],
    ['a pair outside a list', [window, ['a', () => {}]], 'list of [hotkey, callback] pairs'],
  ])('useHotkeys refuses %s', (_case, args, message) => {
    muteErrors()
    expect(() => renderHook(() => ours.useHotkeys(...args))).toThrow(message)
  })
})
