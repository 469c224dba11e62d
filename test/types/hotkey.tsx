import type * as original from '@react-hook/hotkey'
import { useRef, type KeyboardEvent as ReactKeyboardEvent } from 'react'
import { expectTypeOf } from 'vitest'
import { createHotkey, useHotkey, useHotkeys } from 'xstate-async-hooks/hotkey'
import type { Aliases, Hotkey, HotkeyCallback, Modifiers, SpecialCodes } from 'xstate-async-hooks/hotkey'

type Plain<Table> = { -readonly [Name in keyof Table]: Table[Name] }

expectTypeOf<Hotkey>().toEqualTypeOf<original.Hotkey>()
expectTypeOf<HotkeyCallback>().toEqualTypeOf<original.HotkeyCallback>()
expectTypeOf<Plain<Aliases>>().toEqualTypeOf<Plain<original.Aliases>>()
expectTypeOf<Plain<Modifiers>>().toEqualTypeOf<Plain<original.Modifiers>>()
expectTypeOf<Plain<SpecialCodes>>().toEqualTypeOf<Plain<original.SpecialCodes>>()

declare const save: () => void
declare const isOpen: boolean
const SAVE = ['mod', 's'] as const

export function Accepted() {
  const ref = useRef<HTMLTextAreaElement>(null)
  useHotkey(ref, SAVE, (event) => expectTypeOf(event).toEqualTypeOf<KeyboardEvent>())
  useHotkey<HTMLTextAreaElement>(ref, 'esc', save)
  useHotkey<Window>(window, 1, save)
  useHotkey(useRef<SVGSVGElement>(null), '1', save)
  useHotkey(isOpen ? document : null, 'f12', save)
  useHotkey(isOpen ? ref : window, 'f12', save)
  useHotkeys(document.body, [
    [['mod', 's'], save],
    ['esc', (event) => expectTypeOf(event).toEqualTypeOf<KeyboardEvent>()],
  ])
  expectTypeOf(useHotkey).returns.toBeVoid()
  expectTypeOf(useHotkeys).returns.toBeVoid()
  expectTypeOf(createHotkey('esc', save)).toEqualTypeOf<(event: KeyboardEvent) => void>()
  window.addEventListener(
    'keydown',
    createHotkey('esc', (event: Event) => event.preventDefault()),
  )
  const prevent = (event: { preventDefault: () => void }) => event.preventDefault()
  createHotkey('esc', prevent) satisfies (event: ReactKeyboardEvent) => void

  return (
    <input
      onKeyDown={createHotkey('enter', (event) => {
        expectTypeOf(event).toEqualTypeOf<ReactKeyboardEvent<HTMLInputElement>>()
      })}
    />
  )
}

export function Refused() {
  // @ts-expect-error a typo
  useHotkey(window, 'escap', save)
  // @ts-expect-error a typo in a combination
  useHotkey(window, ['mdo', 's'], save)
  // @ts-expect-error a typo in a pair
  useHotkeys(window, [[['mod', 'ss'], save]])
  // @ts-expect-error a combination is a list
  createHotkey('mod+s', save)
  // @ts-expect-error not a digit
  createHotkey(10, save)
  // @ts-expect-error a selector is not a target
  useHotkey('#editor', 'esc', save)
  // @ts-expect-error the target is missing
  useHotkeys([['esc', save]])
}
