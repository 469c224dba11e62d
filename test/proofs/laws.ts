import type { Played } from './play'
import type { Scenario } from './scenario'

const isFromTask = (value) => typeof value?.from === 'number'

function runsOf({ attempts }: Played): any[][] {
  const runs = new Map()
  for (const attempt of attempts) runs.set(attempt.runId, [...(runs.get(attempt.runId) ?? []), attempt])
  return [...runs.values()]
}

function commonLaws({ options }: Scenario, played: Played): Record<string, boolean> {
  const { attempts, calls, callbacks, states, rest, left } = played
  const runs = runsOf(played)
  const count = (name: string) => callbacks.filter(([called]) => called === name).length
  const delivered = [
    ...states.flatMap(({ data, error, lastError }) => [data, error, lastError]),
    ...callbacks.map(([, , value]) => value),
    ...calls.flatMap(({ outcome }) => [outcome?.data, outcome?.error]),
  ]
  return {
    'every promise settles': !played.unsettled.length,
    'a promise settles with an outcome of its own args': calls.every(({ arg, isReload, outcome }) => {
      const value = outcome?.data ?? outcome?.error
      return isReload || !isFromTask(value) || value.arg === arg
    }),
    'at most one attempt is live': attempts.every(({ rivals }) => !rivals),
    'a stale result never lands': delivered.every((value) => !value?.isStale),
    'a run has no more attempts than retry allows': runs.every(
      (run) =>
        run.length <= 1 + (options.retry?.limit ?? 0) && run.every(({ attempt }, index) => attempt === index + 1),
    ),
    'each run starts once, and is counted once':
      count('onStart') === runs.length && rest.state.runCount === runs.length,
    'each run ends once':
      count('onSettled') === count('onSuccess') + count('onError') &&
      count('onSettled') <= runs.length &&
      count('onSettled') + count('onCancel') >= runs.length,
    'error is set exactly in status error': states.every(({ status, error }) => (status === 'error') === !!error),
    'success has data': states.every(({ status, data }) => status !== 'success' || !!data),
    'pending is fetching': states.every(({ status, isFetching }) => status !== 'pending' || isFetching),
    'a layer shows exactly while isOptimistic': states.every((state) => state.isOptimistic === !!state.data?.layers),
    'all comes to rest':
      rest.state.phase === 'none' && !rest.state.isLoading && !rest.state.isOptimistic && !rest.timers,
    'listeners hear the last state': rest.told === rest.state,
    'nothing outlives its owner': !left.timers && !left.listeners && !played.liveAttempts,
  }
}

function readLaws(_: Scenario, { states, rest }: Played): Record<string, boolean> {
  const belongs = (value, args) => !isFromTask(value) || value.arg === args?.[0]
  return {
    'no state pairs new args with old data': states.every(
      ({ data, args, isPreviousData }) => isPreviousData || belongs(data, args),
    ),
    'no state pairs new args with an old error': states.every(({ lastError, args }) => belongs(lastError, args)),
    'previous data is never a success': rest.state.status !== 'success' || !rest.state.isPreviousData,
  }
}

function writeLaws({ options, steps }: Scenario, played: Played): Record<string, boolean> {
  const has = (name: string) => steps.flat(2).includes(name)
  const sent = runsOf(played).map(([{ arg }]) => arg)
  const timesSent = (arg) => sent.filter((each) => each === arg).length
  const calls = played.calls.filter(({ isReload }) => !isReload)
  const isShared = options.concurrency === 'once'
  const mayRepeat = options.poll || has('reload')
  const mayLose = has('cancel') || 'debounce' in options || options.throttle || (options.concurrency && !isShared)
  return {
    'a write that has an outcome was sent': calls.every(({ arg, outcome }) => outcome?.cancelled || timesSent(arg)),
    'a write is lost only by cancel or by its policy': mayLose || calls.every(({ outcome }) => !outcome?.cancelled),
    'a write is sent once': mayRepeat || isShared || calls.every(({ arg }) => timesSent(arg) <= 1),
    'a refused write is never sent':
      has('reload') || calls.every(({ arg, outcome }) => outcome?.cancelled !== 'dropped' || !timesSent(arg)),
    'writes are sent in the order of their calls':
      isShared || has('reload') || sent.every((arg, index) => !index || arg >= sent[index - 1]),
  }
}

/** The names of the laws that did not hold. */
export function brokenLaws(scenario: Scenario, played: Played): string[] {
  const laws = {
    ...commonLaws(scenario, played),
    ...(scenario.kind === 'read' ? readLaws : writeLaws)(scenario, played),
  }
  return Object.keys(laws).filter((name) => !laws[name])
}
