import { afterEach, describe, expect, it, vi } from 'vitest'
import { createMachine, fromTransition } from 'xstate'
import { extendMachine, HttpError, requestMachine, TimeoutError } from 'xstate-async-hooks/core'
import { checkMachine } from 'xstate-async-hooks/testing'

const extend = (extension: object): any => extendMachine(requestMachine, extension)
const paused = (parts: object) => ({ status: 'pending', phase: 'paused', ...parts })
const is = (status: number) => (scope) => scope.failure?.status === status
const hasGone = ({ isMounted }) => !isMounted

/** The lines of the error that a check throws. */
function faultOf(machine: any, options?: any): string[] {
  try {
    checkMachine(machine, options)
  } catch (error) {
    return error.message.split('\n')
  }
  return expect.unreachable('The check has passed.')
}

/** Repeats a failed attempt at once, `limit` times in a run, and then goes to `last`. */
const retrying = (limit: number, last: object = { always: '$fail' }) =>
  extend({
    context: { tries: 0 },
    reroute: {
      start: { actions: 'startCount' },
      failure: [{ guard: 'hasTries', target: '$retry', actions: 'count' }, 'exhausted'],
    },
    states: { exhausted: paused(last) },
    guards: { hasTries: ({ context }) => context.tries < limit },
    actions: { startCount: () => ({ tries: 0 }), count: ({ context }) => ({ tries: context.tries + 1 }) },
  })

afterEach(() => void vi.restoreAllMocks())

describe('a run that cannot end once its component has gone', () => {
  const signingIn = (parts: object, delays = {}) =>
    extend({
      reroute: { failure: { guard: 'isSignedOut', target: 'signingIn' } },
      states: { signingIn: paused({ on: { signedIn: '$retry' }, ...parts }) },
      guards: { isSignedOut: is(401) },
      delays,
    })

  it('is named with its state and the shortest steps', () => {
    expect(faultOf(signingIn({}))).toEqual([
      expect.stringContaining('a run cannot end once its component has gone: it stays in "signingIn"'),
      'Steps: run is called, the attempt fails with HttpError 401, the component unmounts.',
    ])
  })

  it('is no fault of a read, which stops with its component', () => {
    expect(checkMachine(signingIn({}), { kind: 'read' }).worlds).toBeGreaterThan(10)
  })

  it('is no fault with cancelOnUnmount', () => {
    expect(checkMachine(signingIn({}), { options: { cancelOnUnmount: true } }).worlds).toBeGreaterThan(10)
  })

  it('is ended by a timer, but not by one that never fires', () => {
    const waiting = (patience: number) => signingIn({ after: { patience: '$fail' } }, { patience: () => patience })
    expect(() => checkMachine(waiting(60_000))).not.toThrow()
    expect(faultOf(waiting(Infinity))[0]).toContain('cannot end')
  })

  it('is found behind a timer that starts over before a longer one can fire', () => {
    const machine = signingIn({ after: { 1000: 'signingIn', 5000: '$fail' } })
    expect(faultOf(machine)[0]).toContain('cannot end')
  })

  it('is found behind a counter, with every step to it', () => {
    const [problem, steps] = faultOf(retrying(30, { on: { giveUp: '$fail' } }), { failures: ['down'] })
    expect(problem).toContain('it stays in "exhausted"')
    expect(steps.match(/the attempt fails with "down"/g)).toHaveLength(31)
  })

  it('is told from a wait that only its counter ends', () => {
    const ticking = (limit: number) =>
      extend({
        context: { ticks: 0 },
        reroute: { start: { target: 'ticking', actions: 'startCount' } },
        states: {
          ticking: paused({
            after: {
              10: [
                { guard: 'isDue', target: '$proceed' },
                { target: 'ticking', actions: 'tick' },
              ],
            },
          }),
        },
        guards: { isDue: ({ context }) => context.ticks >= limit },
        actions: { startCount: () => ({ ticks: 0 }), tick: ({ context }) => ({ ticks: context.ticks + 1 }) },
      })
    expect(() => checkMachine(ticking(150))).not.toThrow()
    expect(faultOf(ticking(Infinity))[0]).toContain('it stays in "ticking"')
  })
})

describe('a cycle of attempts with no wait and no end', () => {
  it('is found in a $retry with no limit', () => {
    const machine = extend({ reroute: { failure: { guard: 'isBusy', target: '$retry' } }, guards: { isBusy: is(503) } })
    expect(faultOf(machine)).toEqual([
      expect.stringContaining('a cycle of attempts with no wait and no end'),
      'Steps: run is called, the attempt fails with HttpError 503.',
      'Then, again and again: the attempt fails with HttpError 503.',
    ])
  })

  it.each([
    ['an actor', { invoke: { src: 'mend', onDone: '$retry' } }, 'the actor mend succeeds'],
    ['a timer of no time', { after: { 0: '$retry' } }, 'the 0 ms timer of mending fires at once'],
  ])('is found through %s', (_, parts, step) => {
    const actors = 'invoke' in parts ? { mend() {} } : {}
    const machine = extend({ reroute: { failure: 'mending' }, states: { mending: paused(parts) }, actors })
    expect(faultOf(machine, { kind: 'read', results: [1], failures: [new Error('down')] })[1]).toBe(
      `Steps: the component mounts, the attempt fails with Error "down", ${step}.`,
    )
  })

  it('is found where two limits reset each other', () => {
    const machine = extend({
      context: { last: 0 },
      reroute: { failure: { guard: 'isAnother', target: '$retry', actions: 'keep' } },
      guards: { isAnother: ({ context, failure }) => failure.status !== context.last },
      actions: { keep: ({ failure }) => ({ last: failure.status }) },
    })
    expect(faultOf(machine, { failures: [new HttpError(401), new HttpError(409)] })[2]).toBe(
      'Then, again and again: the attempt fails with HttpError 401, the attempt fails with HttpError 409.',
    )
  })

  it('is found beside a counter that limits nothing', () => {
    expect(faultOf(retrying(Infinity), { failures: ['down'] })[1]).toBe(
      'Steps: run is called, the attempt fails with "down".',
    )
  })
})

describe('a state that is never entered', () => {
  const captcha = extend({
    context: { answer: '' },
    reroute: { failure: { guard: 'isChallenged', target: 'asking' } },
    states: {
      asking: paused({
        on: { solve: { guard: 'hasAnswer', target: 'verifying', actions: 'keep' } },
        always: { guard: 'hasGone', target: '$cancel' },
      }),
      verifying: paused({ invoke: { src: 'verify', onDone: [{ guard: 'isHuman', target: 'thanking' }, '$fail'] } }),
      thanking: paused({ after: { 500: '$retry' } }),
    },
    guards: {
      isChallenged: is(428),
      hasAnswer: ({ event }) => !!event.answer,
      isHuman: ({ result }) => result === 'human',
      hasGone,
    },
    actions: { keep: ({ event }) => ({ answer: event.answer }) },
    actors: { verify() {} },
  })
  const failures = [new HttpError(428)]
  const events = [{ type: 'solve', answer: 'seven' }]

  it('is named, with a hint', () => {
    expect(faultOf(captcha)).toEqual([
      'checkMachine: the states "asking", "verifying", "thanking" are never entered by a write.',
      expect.stringContaining('give it in "failures", "results" or "events"'),
    ])
  })

  it('is entered once the check has the failure, the event and the result that lead there', () => {
    expect(faultOf(captcha, { failures })[0]).toContain('the states "verifying", "thanking" are')
    expect(faultOf(captcha, { failures, events })[0]).toContain('the state "thanking" is')
    expect(() => checkMachine(captcha, { failures, events, results: ['human'] })).not.toThrow()
  })

  it('may depend on the args, or on an option', () => {
    const machine = extend({
      reroute: { failure: { guard: 'isLarge', target: 'cooling' } },
      states: { cooling: paused({ after: { 10: '$fail' } }) },
      guards: { isLarge: ({ args, failure }) => args[0] > 100 && failure instanceof TimeoutError },
    })
    expect(faultOf(machine, { args: [500] })[0]).toContain('"cooling" is never entered')
    expect(faultOf(machine, { options: { timeout: 50 } })[0]).toContain('"cooling" is never entered')
    expect(() => checkMachine(machine, { args: [500], options: { timeout: 50 } })).not.toThrow()
  })
})

describe('a rule of the base chart, broken through provide', () => {
  it.each([
    [{ actions: { cancelCalls() {} } }, 'comes to rest on cancel', 'run is called, cancel is called'],
    [{ actions: { succeedRun() {} } }, 'holds a run exactly while active', 'run is called, the attempt succeeds'],
    [
      { guards: { isLive: () => true } },
      'hears only the live attempt',
      'run is called, an earlier attempt answers late',
    ],
  ])('is named: %#', (parts, rule, steps) => {
    expect(faultOf(requestMachine.provide(parts), { results: [1] })).toEqual([
      expect.stringContaining(`: a request ${rule}.`),
      `Steps: ${steps}.`,
    ])
  })

  it('is a guard that throws, whose error is the cause', () => {
    const cause = new Error('No session')
    const canRetry = () => {
      throw cause
    }
    const message = expect.stringMatching(
      /throws in "active.running".*No session\nSteps: run is called, the attempt fails/,
    )
    expect(() => checkMachine(requestMachine.provide({ guards: { canRetry } }))).toThrow(
      expect.objectContaining({ message, cause }),
    )
  })

  it('is transitions that never come to a stop', () => {
    const machine = extend({
      reroute: { start: 'ping' },
      states: { ping: paused({ always: { guard: 'yes', target: 'pong' } }), pong: paused({ always: 'ping' }) },
      guards: { yes: () => true },
    })
    expect(faultOf(machine)).toEqual([expect.stringMatching(/"p[io]ng" never come to a stop/), 'Steps: run is called.'])
  })
})

describe('a sound chart passes', () => {
  const charts = {
    'the chart as it comes': requestMachine,
    'a provided guard and delay': requestMachine.provide({
      guards: { canRetry: ({ context }) => context.attempt < 6 },
      delays: { backoff: 0 },
    }),
    'a bounded retry counter': retrying(5),
    'a wait with a timer before each retry': extend({
      reroute: { failure: { guard: 'isLimited', target: 'cooling' } },
      states: { cooling: { status: 'pending', phase: 'backoff', after: { cooldown: '$retry' } } },
      guards: { isLimited: is(429) },
      delays: { cooldown: ({ attempt }) => 1000 * attempt },
    }),
    'a "saved" notice': extend({
      reroute: { end: 'saved' },
      states: { saved: { status: 'success', phase: 'none', after: { 2000: '$proceed' }, on: { dismiss: '$proceed' } } },
    }),
    'an event that interrupts an attempt': extend({
      on: { hold: 'held' },
      states: { held: paused({ on: { resume: '$retry' }, always: { guard: 'hasGone', target: '$cancel' } }) },
      guards: { hasGone },
    }),
  }
  const uses = {
    'a write': {},
    'a read': { kind: 'read' },
    'a read that polls and retries': { kind: 'read', options: { poll: 5000, retry: 1, timeout: 100 } },
    'an optimistic write that may be offline': {
      options: { optimistic: () => 2, debounce: 10, waitForOnline: true },
      events: [{ type: 'offline' }],
    },
  }

  describe.each(Object.keys(charts))('%s', (chart) => {
    it.each(Object.keys(uses))('as %s', (use) => {
      const { worlds } = checkMachine(charts[chart], { results: [1], failures: [new HttpError(429)], ...uses[use] })
      expect(worlds).toBeGreaterThan(10)
    })
  })

  it('with context that grows without end', () => {
    let time = 0
    const machine = extend({
      context: { stats: { sent: 0, at: 0 }, log: [] },
      reroute: { attempt: { actions: 'record' } },
      actions: {
        record: ({ context }) => ({ stats: { sent: context.stats.sent + 1, at: ++time }, log: [...context.log, time] }),
      },
    })
    expect(checkMachine(machine, { results: [1], failures: ['down'] }).worlds).toBeLessThan(5000)
  })

  it('and its counts grow with what it adds', () => {
    const [base, extended] = [requestMachine, charts['a "saved" notice']].map((machine) => checkMachine(machine))
    expect(Object.keys(base)).toEqual(['states', 'transitions', 'worlds'])
    for (const count in base) expect(extended[count]).toBeGreaterThan(base[count])
  })
})

describe('the check', () => {
  it('calls no actor, callback or effect, and sets no timer', () => {
    const called = vi.fn()
    const setTimer = vi.spyOn(globalThis, 'setTimeout')
    const machine = extend({
      reroute: { start: 'first' },
      states: {
        first: paused({ invoke: { src: 'plain', onDone: 'second' } }),
        second: paused({ invoke: { src: 'logic', onDone: '$proceed' }, after: { 5: '$cancel' } }),
      },
      actors: { plain: called, logic: fromTransition(called, called) },
    })
    const names = ['onStart', 'onSuccess', 'onError', 'onCancel', 'onSettled', 'onRetry', 'invalidates', 'patches']
    const options = { retry: 1, inspect: called, ...Object.fromEntries(names.map((name) => [name, called])) }
    checkMachine(machine, { options })
    expect(called).not.toHaveBeenCalled()
    expect(setTimer).not.toHaveBeenCalled()
  })

  it("reports an extension's function that throws, once", () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const machine = extend({
      reroute: { start: { guard: 'isDraft', target: '$cancel' } },
      guards: { isDraft: ({ args }) => args[0].isDraft },
    })
    checkMachine(machine)
    expect(log.mock.calls).toEqual([[expect.stringContaining('The guard "isDraft" threw'), expect.any(TypeError)]])
    expect(console.error).toBe(log)
  })

  it('refuses to go past maxWorlds', () => {
    const { worlds } = checkMachine(requestMachine)
    expect(checkMachine(requestMachine, { maxWorlds: worlds }).worlds).toBe(worlds)
    expect(faultOf(requestMachine, { maxWorlds: worlds - 1 })).toEqual([
      `checkMachine: the chart has more than ${worlds - 1} worlds, so it was not checked to the end.`,
      expect.stringContaining('raise "maxWorlds"'),
    ])
  })

  it.each([
    ['kind', { kind: 'query' }],
    ['options', { options: 3 }],
    ['options', null],
    ['retry', { options: { retry: -1 } }],
    ['concurrency', { kind: 'read', options: { concurrency: 'drop' } }],
    ['args', { args: 'id' }],
    ['results', { results: 1 }],
    ['results', { results: [], failures: [] }],
    ['failures', { failures: new Error() }],
    ['events', { events: { type: 'offline' } }],
    ['events[0]', { events: ['offline'] }],
    ['events[1].type', { events: [{ type: 'offline' }, { type: 'confrim' }] }],
    ['maxWorlds', { maxWorlds: 0 }],
    ['maxWorlds', { maxWorlds: NaN }],
    ['errors', { errors: [] }],
  ])('names a bad "%s"', (name, options: any) => {
    expect(() => checkMachine(requestMachine, options)).toThrow(TypeError)
    expect(faultOf(requestMachine, options)[0]).toContain(`"${name}"`)
  })

  it.each([undefined, {}, createMachine({})])('names a machine that is no request chart: %#', (machine) => {
    expect(faultOf(machine)[0]).toContain('"machine" must be requestMachine or an extension of it')
  })
})
