import { requestMachine } from 'xstate-async-hooks/core'
import { publicStateOf, requestModel } from '../../../src/testing/check/requestModel'
import { freshnessRules } from '../../../src/policies/freshness'
import { move, WAIT, type Model, type Move, type World } from '../walk'
import { features, reports, type Feature } from './requestFeatures'

/** A queue is full at 2, which bounds the walk and reaches the overflow. The size tests fill a real one. */
const machine = requestMachine.provide({ guards: { isQueueFull: ({ context }) => context.queue.size >= 2 } })

const INEVITABLE =
  /^(attempt\.(resolve|reject|complete)|online|visible|attach|a watcher joins|layer\.(confirm|rollback))$/

function movesOf({ context, now }: World, kind: string, chosen: Feature[]): Move[] {
  const moves = [
    move('run', { args: kind === 'read' ? (context.args ?? [{}]) : ['usual'] }),
    ...['reload', 'cancel', 'reset'].map((type) => move(type)),
    move('setData', { data: [] }),
    move('setData', { data: () => [] }, 'updater'),
    move('setError', { error: 'set' }),
    ...reports(context, 'attempt.resolve', 'attempt.reject'),
    ...chosen.flatMap(({ moves }) => moves?.(context, now) ?? []),
  ]
  // An entry of a cache keeps its args.
  if (kind === 'read' && !chosen.some((feature) => feature.isShared))
    moves.push(move('setArgs', { args: [Symbol()] }), move('setArgs', { args: null }, 'null args'))
  return [...new Map(moves.map((each) => [each.name, each])).values()]
}

const isLoading = (world?: World) =>
  !world || !!(world.context.run || world.context.needsReload || world.context.delayed)

function mayValidate(name: string, { run }: any): boolean {
  if (/^attempt\.(resolve|yield|complete)$/.test(name)) return !run.call.page
  return ['setData', 'reset', '~forget', 'setArgs', 'null args', 'newer data'].includes(name)
}

/** The rules that only our own chart is held to: `provide` may change them, or they need the events of a cache. */
function ownRules({ context, path }: World, after: (name: string) => World | undefined): Record<string, boolean> {
  return {
    'times each attempt, if it has a timeout':
      !!context.run?.stage.hasTimer === (path === 'active.running' && !!context.driver.config.options.timeout),
    'loads again if an edit interrupts the load for an invalidation':
      !(context.isInvalidated && context.run && !context.run.call.page) || isLoading(after('updater')),
    'gives a new watcher no invalidated data without a load':
      !context.isInvalidated || context.hasWatcherRetried || context.loadTick || isLoading(after('a watcher joins')),
    'polls again for a polling watcher after a cache has cancelled':
      after('a polling watcher joins')?.context.pollStop !== 'load',
  }
}

export function modelOf(kind: 'read' | 'write', names: string[]): Model {
  const chosen = names.map((name) => features[kind][name])
  const options = Object.assign({}, ...chosen.map((feature) => feature.options))
  const staleTime = chosen.some((feature) => feature.isShared) ? WAIT : undefined
  const base = requestModel(machine, kind, { options, staleTime, freshness: freshnessRules })
  if (chosen.some((feature) => feature.seemsOffline)) base.input.driver.environment.seemsOffline = () => true
  if (chosen.includes(features.read.watchers)) base.input.driver.carried = { isDetached: true }
  return {
    ...base,
    name: `a ${kind} with ${names.join(' and ') || 'no options'}`,
    copy: (snapshot, event) => [
      event.isLater ? { ...snapshot, context: { ...snapshot.context, loadTick: undefined } } : snapshot,
      event,
    ],
    movesOf: (world) => movesOf(world, kind, chosen),
    rules: (world, after) => ({ ...base.rules(world, after), ...ownRules(world, after) }),
    rulesOfMove: (before, move, after) => ({
      ...base.rulesOfMove(before, move, after),
      'forgets an invalidation only for a whole load, a value or newer data':
        !before.context.isInvalidated || after.context.isInvalidated || mayValidate(move.name, before.context),
    }),
    isAtRest: (world) => !publicStateOf(world).isFetching && world.context.status !== 'pending',
    isInevitable: ({ name }) => INEVITABLE.test(name),
  }
}

function combinations(names: string[], size: number): string[][] {
  if (!size) return [[]]
  return names.flatMap((name, index) => combinations(names.slice(index + 1), size - 1).map((rest) => [name, ...rest]))
}

/** Two values for one option cannot both apply, and `debounce` with `throttle` is refused. */
function isPossible(kind: string, names: string[]): boolean {
  const keys = names.flatMap((name) => Object.keys(features[kind][name].options ?? {}))
  return new Set(keys).size === keys.length && !(keys.includes('debounce') && keys.includes('throttle'))
}

/** A model for each kind of request with each combination of up to `size` features. */
export function requestModels(size: number): Model[] {
  return (['read', 'write'] as const).flatMap((kind) =>
    Array.from({ length: size + 1 }, (_, each) => combinations(Object.keys(features[kind]), each))
      .flat()
      .filter((names) => isPossible(kind, names))
      .map((names) => modelOf(kind, names)),
  )
}
