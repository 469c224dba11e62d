import type { AnyStateMachine, AnyStateNode } from 'xstate'

function pathsBelow(node: AnyStateNode): string[] {
  return Object.values(node.states).flatMap((child) => [child.path.join('.'), ...pathsBelow(child)])
}

/** The names of a chart's states and events. */
export function describeChart(machine: AnyStateMachine): string {
  const events = machine.events.filter((type) => !type.startsWith('xstate.'))
  return [
    `# Chart ${machine.id}`,
    ...pathsBelow(machine.root).map((path) => `state ${path}`),
    ...events.toSorted().map((type) => `event ${type}`),
  ].join('\n')
}
