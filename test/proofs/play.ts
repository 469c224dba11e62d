import { createRead, createRequest, isCancelled } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import type { Scenario, Step } from './scenario'

const CALLBACKS = ['onStart', 'onSuccess', 'onError', 'onCancel', 'onSettled', 'onRetry']

const optimistic = (data, arg) => ({ ...data, layers: [...(data?.layers ?? []), arg] })

/** Plays a scenario through the public API, lets all work end, disposes of the request, and tells what was seen. */
export async function play({ kind, options, steps }: Scenario, extraOptions?: object) {
  const environment = createTestEnvironment()
  const attempts = []
  const calls = []
  const callbacks = []
  const states = []
  const waitingActions: Step[] = []
  let nextTask: string | undefined

  const isLive = ({ isOver, signal }) => !isOver && !signal.aborted

  function task({ signal, attempt, runId, progress }, arg) {
    const record: any = { arg, signal, attempt, runId, progress, rivals: attempts.filter(isLive).length }
    // A result or error says where it is from, and whether its attempt had been given up.
    const index = attempts.push(record) - 1
    const answer = () => ((record.isOver = true), { from: index, arg, isStale: signal.aborted })
    const how = nextTask
    nextTask = undefined
    if (how === 'returns') return answer()
    if (how === 'throws') throw answer()
    return new Promise((resolve, reject) => {
      Object.assign(record, { resolve: () => resolve(answer()), reject: () => reject(answer()) })
    })
  }

  function follow(call, start: () => Promise<unknown>) {
    calls.push(call)
    start().then(
      (data) => (call.outcome = { data }),
      (error) => (call.outcome = isCancelled(error) ? { cancelled: error.reason } : { error }),
    )
  }

  const answerWith = (method: string) => (back: number) => {
    attempts.at(-1 - back)?.[method]?.(0.5)
    return environment.advance()
  }

  const moves = {
    ...environment,
    run(given: number) {
      // Each call of a write has its own argument, unless sharing between equal ones is the point.
      const arg = kind === 'write' && options.concurrency !== 'once' ? 100 + calls.length : given
      follow({ arg }, () => request.runAsync(arg))
    },
    reload: () => follow({ isReload: true }, request.reloadAsync),
    setArgs: (arg) => request.setArgs(arg && [arg]),
    cancel: () => request.cancel(),
    reset: () => request.reset(),
    setData: () => request.setData({ from: 'setData' }),
    setError: () => request.setError({ from: 'setError' }),
    inNextCallback: (action: Step) => void waitingActions.push(action),
    nextTask: (how: string) => void (nextTask = how),
    resolve: answerWith('resolve'),
    reject: answerWith('reject'),
    progress: answerWith('progress'),
  }

  const hear =
    (name: string) =>
    (...args) => {
      callbacks.push([name, environment.now(), ...args])
      const action = waitingActions.shift()
      if (action) moves[action[0]](action[1])
    }

  const all = {
    ...options,
    ...Object.fromEntries(CALLBACKS.map((name) => [name, hear(name)])),
    optimistic: options.optimistic ? optimistic : undefined,
    environment,
    ...extraOptions,
  }
  const request = kind === 'read' ? createRead(task, [1], all) : createRequest(task, all)
  states.push(request.getState())
  request.subscribe((state) => states.push(state))

  // Steps that need no waiting follow each other in one tick.
  for (const [name, value] of steps) {
    const waiting = moves[name](value)
    if (waiting) await waiting
  }

  request.setOptions({ poll: false })
  environment.setVisible(true)
  environment.setOnline(true)
  for (let round = 0; round < 200 && (request.getState().isFetching || environment.pendingTimers()); round++) {
    await moves.resolve(0)
    await environment.advance(5)
    if (!attempts.some(isLive)) await environment.advance(50)
  }
  await environment.advance()
  const rest = { state: request.getState(), told: states.at(-1), timers: environment.pendingTimers() }
  const unsettled = calls.filter(({ outcome }) => !outcome)
  request.dispose()
  const left = { timers: environment.pendingTimers(), listeners: environment.listenerCount() }
  return { attempts, calls, callbacks, states, rest, unsettled, left, liveAttempts: attempts.filter(isLive).length }
}

export type Played = Awaited<ReturnType<typeof play>>
