import { createMachine, assign } from 'xstate'
import { expect, test, vi } from 'vitest'
import { createRequest, extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { withUndo } from 'xstate-async-hooks/recipes'

const waiting = { status: 'pending', phase: 'paused' }
/** An extension whose one state, `mine`, is entered at the start of a run. */
const withState = (state: object, rest?: object) => ({
  reroute: { start: 'mine' },
  states: { mine: { ...waiting, ...state } },
  ...rest,
})

function expectRefusal(machine: any, extension: any, message: string) {
  expect(() => extendMachine(machine, extension)).toThrow(TypeError)
  expect(() => extendMachine(machine, extension)).toThrow(message)
}

test.each<[string, object]>([
  ['"reroute.start" has the target "nowhere", but the choices are $proceed', { reroute: { start: 'nowhere' } }],
  ['the state "mine" has the target "nowhere", but the choices are mine', withState({ on: { go: 'nowhere' } })],
  ['the state "mine" has the target "running"', withState({ after: { 10: 'running' } })],
  ['"on.go" has the target "nowhere"', { on: { go: 'nowhere' } }],
  ['"reroute" has the key "middle", but the choices are start, attempt', { reroute: { middle: '$cancel' } }],
  ['names the guard "isBig", but none is defined', { reroute: { start: { guard: 'isBig' } } }],
  ['the state "mine" names the action "log"', withState({ entry: 'log' })],
  ['the state "mine" names the delay "soon"', withState({ after: { soon: '$proceed' } })],
  ['the state "mine" names the actor "load"', withState({ invoke: { src: 'load', onDone: '$proceed' } })],
  ['"on.go" comes from "idle"', { on: { go: { from: 'idle', target: '$cancel' } } }],
])('a name that leads nowhere is refused: %s', (message, extension) => {
  expectRefusal(requestMachine, extension, message)
})

test.each<[string, object]>([
  ['state "backoff"', { reroute: { start: 'backoff' }, states: { backoff: waiting } }],
  ['state "undoable"', { reroute: { start: 'undoable' }, states: { undoable: waiting } }],
  ['state "failurePoint"', { reroute: { start: 'failurePoint' }, states: { failurePoint: waiting } }],
  ['event "cancel"', withState({ on: { cancel: '$proceed' } })],
  ['event "undo"', { on: { undo: '$cancel' } }],
  ['event "*"', withState({ on: { '*': '$proceed' } })],
  ['guard "canRetry"', { guards: { canRetry: () => true } }],
  ['guard "canBeUndone"', { guards: { canBeUndone: () => true } }],
  ['action "startAttempt"', { actions: { startAttempt() {} } }],
  ['delay "poll"', { delays: { poll: 1 } }],
  ['delay "undoWindow"', { delays: { undoWindow: 1 } }],
  ['context field "count"', { context: { count: 1 } }],
])('a clash with the chart or an earlier extension is refused: %s', (name, extension) => {
  const base = extendMachine(withUndo(requestMachine), { context: { count: 0 } })
  expectRefusal(base, extension, `the chart already has the ${name}`)
})

test.each<[string, object]>([
  ['has the status "undefined"', withState({ status: undefined })],
  ['has the phase "waiting"', withState({ phase: 'waiting' })],
  ['has the key "state"', { state: {} }],
  ['has the key "states"', withState({ states: {} })],
  ['nothing leads to the state "mine"', { states: { mine: waiting } }],
  ['holds a function. Put it in "guards"', { reroute: { start: { guard: () => true } } }],
  ["must be a plain function, not XState's own", { actions: { set: assign({}) } }],
  ['"delays.soon"', { delays: { soon: -1 } }],
  ['needs an "onDone"', withState({ invoke: { src: 'load' } }, { actors: { load() {} } })],
  ['back to it, with no guard', withState({ always: 'mine' })],
  ['no attempt has been made', withState({ on: { go: '$retry' } })],
  ['"data" in the state "mine" needs the target $succeed', withState({ on: { go: { target: '$fail', data() {} } } })],
  ['"args" in "on.go" needs the target $proceed or $retry', { on: { go: { args: () => [] } } }],
  ['"error" in "reroute.start" must be a function', { reroute: { start: { target: '$fail', error: 'no' } } }],
  ['"args" would be lost', { reroute: { success: { args: () => [] } } }],
  ['cannot go to "$succeed": no run is under way', { reroute: { end: '$succeed' } }],
  ['a run is under way', withState({ status: 'success' })],
  ['no run is under way', { reroute: { end: 'mine' }, states: { mine: waiting } }],
  [
    'both start and failure lead there',
    withState({ on: { go: '$proceed' } }, { reroute: { start: 'mine', failure: 'mine' } }),
  ],
])('a definition that could not work is refused: %s', (message, extension) => {
  expectRefusal(requestMachine, extension, message)
})

test('a guard or an action that nothing uses gets a warning, in development only', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const extension: any = withState(
    { entry: ['enter'], exit: 'leave', on: { go: { guard: 'may', target: '$proceed', actions: 'note' } } },
    { guards: { may: vi.fn(), spare: vi.fn() }, actions: { enter() {}, leave() {}, note() {}, may() {} } },
  )
  extendMachine(requestMachine, extension)
  vi.stubEnv('NODE_ENV', 'production')
  extendMachine(requestMachine, extension)
  vi.unstubAllEnvs()
  expect(warn.mock.calls.map(([message]) => /"(.+)"/.exec(message)[1])).toEqual(['guards.spare', 'actions.may'])
})

test('only a request chart can be extended', () => {
  expectRefusal(createMachine({}), {}, 'requestMachine or an extension of it')
  expectRefusal(undefined, {}, 'requestMachine or an extension of it')
})

test('the chart that was extended stays as it was', async () => {
  const before = JSON.stringify(requestMachine.config)
  withUndo(requestMachine)
  expect(JSON.stringify(requestMachine.config)).toBe(before)
  expect(await createRequest(() => 'sent', { machine: requestMachine }).runAsync()).toBe('sent')
})
