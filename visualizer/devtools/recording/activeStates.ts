import type { AnyMachineSnapshot, AnyStateNode, StateValue } from 'xstate'

/** The innermost active states of any chart: one, unless it has parallel regions. */
export function activeStates(snapshot: AnyMachineSnapshot): AnyStateNode[] {
  return leavesOf(snapshot.machine.root, snapshot.value as StateValue)
}

function leavesOf(node: AnyStateNode, value: StateValue): AnyStateNode[] {
  if (typeof value === 'string') return [node.states[value]!]
  const leaves = Object.entries(value).flatMap(([key, inner]) => leavesOf(node.states[key]!, inner!))
  return leaves.length ? leaves : [node]
}
