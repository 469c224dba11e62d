import { useMemo, useState, type ComponentProps, type ReactElement } from 'react'
import type { AnyStateMachine } from 'xstate'
import { layerMachine } from '../../../src/machines/layer/layerMachine'
import type { Diagram } from '../chart/Diagram'
import { Drawing } from '../chart/Drawing'
import { foldRoutes } from '../chart/foldRoutes'
import { foldRules, type FoldRules } from '../chart/foldRules'
import { allRoutes, indexIn, waysOf, type Route } from '../chart/routes'
import { entryOf, isWithin, statesOf, toneOf } from '../chart/structure'
import { lineIdOf, toDiagram } from '../chart/toDiagram'
import { isPending, type ActorRecord, type Layers } from '../recording/ActorRecord'
import type { Moment } from '../recording/Log'
import type { Recorder } from '../recording/Recorder'
import { describeValue } from '../values/describeValue'
import { AllStates, type Lit } from './AllStates'
import { RecentTrack } from './Track'
import { useLayout } from './useLayout'
import { Viewport } from './Viewport'

interface ChartViewProps {
  recorder: Recorder
  record: ActorRecord
  moment: Moment | undefined
}

/** The chart that an actor runs, as it is now or as it was at the chosen event. */
export function ChartView({ recorder, record, moment }: ChartViewProps): ReactElement {
  const [chart, setChart] = useState<'usual' | 'all' | 'layers'>('usual')
  const { machine } = record.snapshot
  const { states, layers } = moment ?? record
  const active = statesOf(machine.root).filter((state) => states.some((inner) => isWithin(inner, state)))
  const lit = {
    path: states.map((state) => state.path.join('.') || state.key).join(', '),
    current: states[0] ?? machine.root,
    active: new Set(active.map(({ id }) => id)),
  }
  const toggle = (to: typeof chart, label: string): ReactElement => (
    <label>
      <input type="checkbox" checked={chart === to} onChange={() => setChart(chart === to ? 'usual' : to)} />
      {label}
    </label>
  )

  return (
    <>
      <div className="canvas">
        {chart === 'layers' && record.layers.size ? (
          <LayerChart layers={layers} />
        ) : chart === 'all' && record.request ? (
          <AllStates key={record.id} machine={machine} {...lit} />
        ) : (
          <UsualStates recorder={recorder} record={record} moment={moment} {...lit} />
        )}
      </div>
      <footer className="recent">
        <RecentTrack bars={recorder.timeline.bars.of(record)} cursor={moment?.at} />
        {record.layers.size > 0 && toggle('layers', 'Show layers')}
        {record.request && toggle('all', 'Show all states')}
      </footer>
    </>
  )
}

/** A request's chart, folded to the ways that it usually takes or has lately taken. Any other chart is drawn whole. */
function UsualStates({ recorder, record, moment, path, current, active }: ChartViewProps & Lit): ReactElement {
  const { request, snapshot, ways } = record
  const { machine } = snapshot
  const rules = request && JSON.stringify(foldRules(request.driver.kind, request.driver.config.options))

  const { routes, diagram } = useMemo(() => {
    const taken = [...ways, ...waysOf(moment?.steps ?? [])]
    const routes = rules ? foldRoutes(machine, JSON.parse(rules) as FoldRules, taken, [current]) : allRoutes(machine)
    return { routes, diagram: toDiagram(machine, routes, rules ? [entryOf(machine.root), current] : undefined) }
  }, [machine, rules, ways, moment, current])
  const history = recorder.log.moments.of(record).filter(({ id }) => !moment || id <= moment.id)

  return (
    <Chart
      diagram={diagram}
      subject={String(record.id)}
      path={path}
      active={active}
      marked={lastTaken(routes, moment ? [...history, moment] : history)}
      hasLayers={[...(moment ?? record).layers.values()].some(isPending)}
    />
  )
}

/** The chart of a layer, lit where a request's layers are, and where the last that has ended did so. */
function LayerChart({ layers }: { layers: Layers }): ReactElement {
  const machine: AnyStateMachine = layerMachine
  const diagram = useMemo(() => toDiagram(machine, allRoutes(machine)), [machine])
  const states = [...layers.values()]
  const lit = [...new Set(states.some(isPending) ? states.filter(isPending) : states.slice(-1))]
  const active = new Set(lit.map((state) => `${machine.id}.${state}`))

  return (
    <div className="layered">
      <Chart diagram={diagram} subject="layer" path={lit.join(', ') || 'none'} active={active} />
      <section aria-label="Layers">
        <h3>Layers, newest first</h3>
        <ul>
          {[...layers].reverse().map(([callId, state]) => (
            <li key={callId} className="badge" data-tone={toneOf(machine.getStateNodeById(`${machine.id}.${state}`))}>
              {state}
            </li>
          ))}
        </ul>
      </section>
    </div>
  )
}

type ChartProps = Omit<ComponentProps<typeof Drawing>, 'layout'> & { diagram: Diagram; subject: string; path: string }

/** A diagram as ELK lays it out, or the reason why there is none. */
function Chart({ diagram, subject, path, ...lights }: ChartProps): ReactElement {
  const outcome = useLayout(diagram, subject)
  if (!outcome) return <p className="empty">Drawing the chart…</p>
  if ('layouts' in outcome) {
    return (
      <Viewport key={subject} label={`Statechart, in ${path}`} layouts={outcome.layouts}>
        {(layout) => <Drawing layout={layout} {...lights} />}
      </Viewport>
    )
  }
  return (
    <div className="empty">
      <strong>The state is {path}</strong>
      {outcome.problem === 'missing' ? (
        <>
          <span>To see the chart drawn, install its layout engine and restart the dev server.</span>
          <code>npm install --save-dev elkjs</code>
        </>
      ) : (
        <span>elkjs could not lay out this chart. {describeValue(outcome.error).text}</span>
      )}
    </div>
  )
}

/** The lines of the latest event that took any of these routes. */
function lastTaken(routes: readonly Route[], moments: readonly Moment[]): Set<string> {
  for (const { steps } of [...moments].reverse()) {
    const taken = routes.filter((route) => indexIn(steps, route) >= 0)
    if (taken.length) return new Set(taken.map(lineIdOf))
  }
  return new Set()
}
