import type { AnyEventObject, AnyStateNode } from 'xstate'
import type { AsyncState, StateMeta } from '../../../src/machines/request/state'
import { toState } from '../../../src/machines/request/toState'
import { copyData } from '../values/plainData'
import type { ActorRecord } from './ActorRecord'
import { History } from './History'

/** An event that a request received, and what it showed afterwards. Its values are copies, made by `copyData`. */
export interface Cue {
  /** By the request's own clock. */
  readonly at: number
  readonly event: AnyEventObject
  readonly options: Readonly<Record<string, unknown>>
  readonly node: AnyStateNode
  readonly shown: Pick<
    AsyncState<unknown>,
    'status' | 'phase' | 'attempt' | 'queuedCount' | 'progress' | 'isOptimistic'
  >
  readonly values: Readonly<Record<'args' | 'data' | 'confirmed' | 'error', unknown>>
  readonly hasData: boolean
  readonly isOffline: boolean
  readonly isHidden: boolean
  readonly isDetached: boolean
  /** The call of the run under way. */
  readonly callId: number | undefined
  readonly isLoadingPage: boolean
  /** The calls whose layers it holds. */
  readonly layerIds: readonly number[]
  /** How long its backoff lasts, or the wait between its polls. */
  readonly wait: number | undefined
  /** About how many characters its copies add to those of the cue before it. */
  readonly size: number
}

/** The options that change what the chart does. */
const optionNames = [
  'retry',
  'timeout',
  'poll',
  'pollWhenHidden',
  'waitForOnline',
  'debounce',
  'throttle',
  'concurrency',
  'initialData',
  'keepPreviousData',
  'reloadOnMount',
  'reloadOnFocus',
  'reloadOnReconnect',
  'cancelOnUnmount',
  'optimistic',
] as const

const MAX_VALUE = 50_000
const MAX_IN_ALL = 10_000_000
/** What a cue counts as, however small its values are. */
const LEAST_SIZE = 2000
const MAX_LAYERS = 200

/** What it takes to play a request's life again, in a test. */
export class Script {
  readonly cues = new History<Cue>(200, MAX_IN_ALL, ({ size }) => Math.max(size, LEAST_SIZE))
  private readonly copies = new WeakMap<ActorRecord, Map<unknown, unknown>>()

  add(record: ActorRecord, event: AnyEventObject): void {
    const { request, states, snapshot } = record
    const [node] = states
    if (!request || !node || snapshot.status !== 'active') return

    // A value that has not changed since the last cue shares that cue's copy.
    const before = this.copies.get(record)
    const now = new Map<unknown, unknown>()
    this.copies.set(record, now)
    let size = 0
    const copy = (value: unknown): unknown => {
      if (value === undefined || typeof value === 'number') return value
      const room = { left: MAX_VALUE }
      now.set(value, now.get(value) ?? before?.get(value) ?? copyData(value, room))
      size += MAX_VALUE - room.left
      return now.get(value)
    }
    const copyEach = <Name extends string>(fields: [Name, unknown][]): Record<Name, unknown> =>
      Object.fromEntries(fields.map(([name, value]) => [name, copy(value)])) as Record<Name, unknown>

    const { driver, run, layers } = request
    const at = driver.environment.now()
    const state = toState(request, node.meta as StateMeta)
    const { status, phase, attempt, queuedCount, progress, isOptimistic, data, error } = state
    const fields = Object.entries(event).filter(([name]) => !/^(type|args|waiter|config|layer|call|input)$/.test(name))
    // An object that is sent again may have been changed in place.
    for (const value of [...Object.values(event), ...((event.args as unknown[] | null) ?? [])]) before?.delete(value)
    this.cues.add(record, {
      at,
      event: { ...copyEach(fields), type: event.type, args: (event.args as unknown[] | null)?.map(copy) },
      options: copyEach(optionNames.map((name) => [name, driver.config.options[name]])),
      node,
      shown: { status, phase, attempt, queuedCount, progress, isOptimistic },
      values: {
        args: request.args?.map(copy),
        data: copy(data),
        confirmed: copy(request.confirmed),
        error: copy(error),
      },
      hasData: request.hasData,
      isOffline: !!request.isOffline,
      isHidden: !!request.isHidden,
      isDetached: record.isDetached,
      callId: run?.call.id,
      isLoadingPage: !!run?.call.page,
      layerIds: layers.slice(0, MAX_LAYERS).map(({ callId }) => callId),
      wait: run ? (request.nextRunAt ?? at) - at : request.pollInterval,
      size,
    })
  }
}
