import { useState } from 'react'
import { createActionsPackage } from './createActionsPackage'
import type { ActionsPackage } from './types'

type Tools = readonly [
  HooksWrapper: ActionsPackage['HooksWrapper'],
  getHookState: ActionsPackage['getHookState'],
  subscribeToHookState: ActionsPackage['subscribeToHookState'],
]

function createTools(): Tools {
  const { HooksWrapper, getHookState, subscribeToHookState } = createActionsPackage()
  return [HooksWrapper, getHookState, subscribeToHookState]
}

/**
 * Reads a hook's state inside a callback, so that the component does not render each time that state changes.
 * All three results keep their identity.
 *
 * @example
 * const [HooksWrapper, getHookState] = useHooksInCallback()
 * const clear = async () => (await getHookState(useFormikContext)).resetForm()
 * return (
 *   <>
 *     <HooksWrapper />
 *     <button onClick={clear}>Clear</button>
 *   </>
 * )
 */
export function useHooksInCallback(): Tools {
  return useState(createTools)[0]
}
