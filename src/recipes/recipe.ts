// What the recipes share.
import type { ExtensionScope } from '../machines/extend/Extension'
import type { Bare, ExtendedMachine } from '../machines/extend/extendMachine'
import type { Chart } from '../machines/request/types'
import { rejectOption } from '../policies/checkAmount'

/** The names that a recipe adds, by kind. */
interface RecipeNames {
  context?: object
  event?: string
  state: string
  action?: string
  guard: string
  delay?: string
}

type Given<N, Kind extends string> = N extends Record<Kind, infer Name extends string> ? Name : never

/** The chart `M` with a recipe's names. */
export type WithRecipe<M extends Chart, N extends RecipeNames> = ExtendedMachine<
  M,
  {
    context: N extends { context: infer C extends object } ? C : Record<never, never>
    event: Bare<Given<N, 'event'>>
    activeState: N['state']
    settledState: never
    action: Given<N, 'action'>
    guard: N['guard']
    delay: Given<N, 'delay'>
  }
>

/** Somebody has called for this run, and may be asked about it: it is no read, and no poll. */
export function isCalledWrite({ kind, isBackground }: Pick<ExtensionScope, 'kind' | 'isBackground'>): boolean {
  return kind === 'write' && !isBackground
}

export function checkFunctions(options: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(options)) {
    if (typeof value !== 'function') rejectOption(name, 'a function', value)
  }
}
