import { useMemo, useState, type PointerEvent, type ReactElement } from 'react'
import type { AnyStateMachine, AnyStateNode } from 'xstate'
import { Drawing } from '../chart/Drawing'
import { arrowInGrid, placeInGrid } from '../chart/placeInGrid'
import { nameOf, onlySwallows, statesOf, transitionsIn, triggerOf, type Transition } from '../chart/structure'
import { measureText } from './useLayout'
import { Viewport } from './Viewport'

/** Where in its chart an actor is. */
export interface Lit {
  path: string
  /** The innermost active state. */
  current: AnyStateNode
  /** The ids of the active states, outer ones too. */
  active: ReadonlySet<string>
}

/** Every state of a chart, and the transitions of one: that which is pointed at, else chosen, else active. */
export function AllStates({ machine, path, current, active }: Lit & { machine: AnyStateMachine }): ReactElement {
  const grids = useMemo(() => placeInGrid(machine, measureText), [machine])
  const [pointed, point] = useState<string>()
  const [chosen, choose] = useState('')
  const states = statesOf(machine.root)
  const state = states.find(({ id }) => id === (pointed ?? chosen)) ?? current
  const transitions = transitionsIn(state)
  const targetsOf = (some: readonly Transition[]): AnyStateNode[] => [...new Set(some.flatMap((t) => t.target ?? []))]
  const own = targetsOf(transitions.filter(({ source }) => source === state))
  const idAt = ({ target }: PointerEvent): string | undefined =>
    (target as Element).closest<SVGElement>('[data-state]')?.dataset.state

  return (
    <div className="all">
      <Viewport label={`Statechart, in ${path}`} layouts={grids}>
        {(grid) => (
          <g
            onPointerOver={(event) => point(idAt(event))}
            onPointerLeave={() => point(undefined)}
            onPointerDown={(event) => choose(idAt(event) === chosen ? '' : (idAt(event) ?? chosen))}
          >
            <Drawing
              layout={{ ...grid, arrows: targetsOf(transitions).flatMap((target) => arrowInGrid(grid, state, target)) }}
              active={active}
              marked={new Set(own.map(({ id }) => `${state.id} > ${id}`))}
              chosen={state.id}
            />
          </g>
        )}
      </Viewport>
      <section className="transitions" aria-label="Transitions">
        <select aria-label="Transitions of" value={chosen} onChange={(event) => choose(event.target.value)}>
          <option value="">The active state</option>
          {states.map((option) => (
            <option key={option.id} value={option.id}>
              {pathOf(option)}
            </option>
          ))}
        </select>
        <div key={state.id} tabIndex={0}>
          {[...new Set([state, ...transitions.map(({ source }) => source)])].map((owner) => (
            <Group key={owner.id} owner={owner} transitions={transitions.filter(({ source }) => source === owner)} />
          ))}
        </div>
      </section>
    </div>
  )
}

/** The transitions that one state declares, in the order in which they are tried. */
function Group({ owner, transitions }: { owner: AnyStateNode; transitions: readonly Transition[] }): ReactElement {
  return (
    <>
      <h3>In {pathOf(owner)}</h3>
      {!transitions.length && <p>None of its own.</p>}
      <ul>
        {transitions.map((transition, index) => {
          const { guard, target, actions } = transition
          const effect = onlySwallows(transition) ? 'is ignored' : `/ ${actions.map(nameOf).join(', ')}`
          return (
            <li key={index}>
              {triggerOf(transition) || 'always'} {guard && <span>[{nameOf(guard)}] </span>}
              {target?.length ? (
                <strong>→&nbsp;{target.map(({ key }) => key).join(', ')}</strong>
              ) : (
                <span>{effect}</span>
              )}
            </li>
          )
        })}
      </ul>
    </>
  )
}

function pathOf({ path }: AnyStateNode): string {
  return path.join('.') || 'any state'
}
