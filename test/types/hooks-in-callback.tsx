import { useFormikContext } from 'formik'
import { useEffect } from 'react'
import type * as original from 'react-hooks-in-callback'
import { expectTypeOf } from 'vitest'
import { createActionsPackage, useHooksInCallback } from 'xstate-async-hooks/hooks-in-callback'

declare function useCount(): number | undefined
declare function useUser(id: string): { name: string }

// Ours fit wherever the original's types are expected.
createActionsPackage satisfies typeof original.createActionsPackage
useHooksInCallback satisfies typeof original.useHooksInCallback

export function Toolbar() {
  const [HooksWrapper, getHookState, subscribeToHookState] = useHooksInCallback()

  async function onClick() {
    expectTypeOf((await getHookState(useFormikContext<{ title: string }>)).values).toEqualTypeOf<{ title: string }>()
    const count = await getHookState(useCount, (state, { resolve, reject, isBeforeUnmount }) => {
      expectTypeOf(state).toEqualTypeOf<number | undefined>()
      if (state !== undefined) resolve()
      else if (isBeforeUnmount) reject()
    })
    expectTypeOf(count).toEqualTypeOf<number | undefined>()
    // @ts-expect-error a hook with arguments needs a wrapping function
    await getHookState(useUser)
  }

  useEffect(
    () =>
      subscribeToHookState(useCount, (error, data) => {
        if (error) expectTypeOf(error).toEqualTypeOf<Error>()
        else expectTypeOf(data).toEqualTypeOf<{ state: number | undefined; isBeforeUnmount: boolean }>()
      }).unsubscribe,
    [subscribeToHookState],
  )

  return (
    <button onClick={onClick}>
      <HooksWrapper />
      {/* @ts-expect-error the wrapper takes no children */}
      <HooksWrapper>text</HooksWrapper>
    </button>
  )
}
