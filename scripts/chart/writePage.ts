import type { AnyStateMachine, AnyStateNode } from 'xstate'
import type { LayerState } from '../../src/machines/layer/layerMachine'
import type { StateMeta } from '../../src/machines/request/state'
import {
  childrenOf,
  choicesOf,
  isJunction,
  nameOf,
  statesOf,
  triggerOf,
} from '../../visualizer/devtools/chart/structure'

const code = (text: string | undefined): string => (text ? `\`${text}\`` : '')
const pathOf = ({ path }: AnyStateNode): string => code(path.join('.'))
const namesOf = (parts: readonly unknown[]): string => parts.map((part) => code(nameOf(part))).join(', ')

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

function stateTable(root: AnyStateNode): string {
  // XState lists the start and the cancelling of each delay among a state's own actions.
  const own = (actions: readonly unknown[]): string => namesOf(actions.filter((action) => typeof action === 'string'))
  const rows = statesOf(root)
    .slice(1)
    .map((state) => {
      const { status, phase } = (state.meta ?? {}) as Partial<StateMeta>
      const kind = state.type === 'compound' ? 'group' : isJunction(state) ? 'junction' : 'state'
      return [
        pathOf(state),
        kind,
        code(status) || (phase ? 'kept' : ''),
        code(phase),
        own(state.entry),
        own(state.exit),
      ]
    })
  return table(['State', 'Kind', '`status`', '`phase`', 'On entry', 'On exit'], rows)
}

function eventTable(state: AnyStateNode): string {
  const rows = choicesOf(state)
    .flat()
    .map((transition) => {
      const { eventType, guard, target = [], actions, meta } = transition
      const trigger = triggerOf(transition)
      const event = meta?.delay ? `${code(eventType)}, ${trigger}` : trigger === eventType ? code(trigger) : trigger
      return [event || 'always', guard ? code(nameOf(guard)) : '', target.map(pathOf).join(', '), namesOf(actions)]
    })
  if (!rows.length) return ''
  return `### In ${pathOf(state) || 'any state'}\n\n${table(['Event', 'Guard', 'Target', 'Actions'], rows)}`
}

const layerStates: Record<LayerState, string> = {
  waiting: 'Its target has no data, so it does not show. It is dropped if its write ends first',
  applied: 'It shows on top of the confirmed data, and its write is pending',
  confirmed: 'Its write has succeeded, but an earlier layer is still pending',
  folded: 'It has become part of the confirmed data',
  rolledBack: 'It is gone, and the other layers stay',
}

function layerTable(root: AnyStateNode): string {
  const rows = childrenOf(root).map((state) => {
    const exits = choicesOf(state)
      .flat()
      .map(({ eventType, target = [] }) => `${code(eventType)} to ${target.map(pathOf).join()}`)
    return [pathOf(state), layerStates[state.key as LayerState], exits.join(', ') || 'none: it is final']
  })
  return table(['State', 'Meaning', 'Transitions'], rows)
}

/** The text of docs/chart.md. */
export function writePage({ root }: AnyStateMachine, layer: AnyStateMachine): string {
  return `<!-- Generated from the machine by \`npm run docs:chart\`. To change the text, edit scripts/chart/writePage.ts. -->

# The request chart

Every hook, handle, lane and cache entry runs \`requestMachine\`. The pictures and tables on this page are generated
from it by \`npm run docs:chart\`, and \`npm run check:chart\` fails when they are out of date.

## The usual ways

This is a read with \`retry\` and \`poll\` that a write has patched, as the [devtools](guides/debugging.md) fold it.

![A read goes from idle to running, and then to success, error or cancelled. A failed attempt leads to backoff, and a settled run to the wait for a poll.](images/chart-read.svg)

## The whole chart

![Every state and transition of the request chart](images/chart.svg)

A label reads \`event [guard] / action\`. A line inside a box is a transition that stays there. A dot marks an initial
state, and a dashed outline a junction, which the chart passes through and never rests in.

## The chart of a shared load

With [\`syncTabs\`](guides/sharing-between-tabs.md), each key has a \`shareMachine\` in each tab, which decides whether an
attempt calls the task or waits for another tab's result. \`brief\` is 100 ms, and \`retry\` 250 ms.

![An attempt claims the key's lock, and loads if it gets it. If not, it waits and claims again, and after 5 s of silence it steals the lock.](images/chart-share.svg)

## The chart of a layer

Each [optimistic layer](guides/updating-optimistically.md) is in a state of \`layerMachine\`, which decides what happens to it. A layer is no
actor: the request that it covers holds it, with the name of its state.

![A layer waits until its target has data, and is then applied. A success confirms it, and it is folded once all earlier layers have settled. A failure rolls it back.](images/chart-layer.svg)

${layerTable(layer.root)}

## The charts of an outbox

An [outbox](guides/working-offline.md) runs \`outboxMachine\` in each tab, and each call that it sends runs on the request
chart. \`store.doubt\` means that the store has failed, or lacks a call that this tab lists.

![An outbox loads, and is then idle. With a call to send it is offline, or waits for its turn, catches up and sends. A store in doubt is loaded again after a wait.](images/chart-outbox.svg)

\`turnMachine\` decides which tab sends. A tab that waits pings the holder of the lock each second, and steals the lock
after 5 s of silence. Of several that steal together, the one that still has it 100 ms later holds the turn.

![A tab that wants the turn waits for the lock and listens. It holds the turn once the lock is granted, or steals it from a silent holder.](images/chart-turn.svg)

## States

A status of "kept" is the one that the state was entered with. A background run also keeps its status in a state
that declares \`pending\`.

${stateTable(root)}

## Events

An event is offered to the innermost active state first, and then to each state around it. The first row whose guard
passes is taken. A row with no target changes no state, and one with no action either ignores the event. "always"
rows are tried after every transition, and "after" names a delay.

The events that you may send are those of the \`RequestEvent\` type. The rest come from the library, or are raised by
the chart itself. See [Extending](reference/extensions.md) to add states or to replace a guard, action or delay.

${statesOf(root).map(eventTable).filter(Boolean).join('\n\n')}
`
}
