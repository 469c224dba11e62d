import { guarded } from '../errors/guarded'
import type { AsyncState } from '../machines/request/state'
import type { Options } from '../machines/request/types'
import { shareStructure } from '../policies/shareStructure'

type State = AsyncState<unknown>

/** Whoever shows a placeholder keeps the last one, so that an inline value or function keeps its identity. */
export interface PlaceholderOwner {
  placeholder?: [given: unknown, args: unknown, data: unknown]
}

/** `state`, with `placeholderData` as its data if it is `pending` with none. The chart never sees it. */
export function withPlaceholder(state: State, { placeholderData }: Options, owner: PlaceholderOwner): State {
  const { status, args = [] } = state
  if (placeholderData === undefined || status !== 'pending' || state.data !== undefined) return state
  const [given, givenArgs, last] = owner.placeholder ?? []
  const make = (): unknown => (typeof placeholderData === 'function' ? placeholderData(...args) : placeholderData)
  const isKnown = given === placeholderData && givenArgs === args
  const data = isKnown ? last : shareStructure(last, guarded('placeholderData', make))
  owner.placeholder = [placeholderData, args, data]
  return data === undefined ? state : { ...state, data, isPlaceholder: true }
}
