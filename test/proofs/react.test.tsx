// For a long run: REACT_PROOF_RUNS=5000 REACT_PROOF_SEED=2 npx vitest run test/proofs/react
import { cleanup } from '@testing-library/react'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { hasActivity } from '../hooks/harness'
import { describeInBothModes, type Mode } from '../support/modes'
import { Site } from './Site'

const numRuns = Number(process.env.REACT_PROOF_RUNS ?? 100)
const seed = Number(process.env.REACT_PROOF_SEED ?? 1)

const oneOf = fc.constantFrom
const someOf = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true })
const withDelay = (model) =>
  fc
    .tuple(someOf(model), oneOf({}, {}, { debounce: 30 }, { throttle: 30 }))
    .map(([options, delay]) => ({ ...options, ...delay }))

const common = {
  retry: oneOf({ limit: 2, delay: 20 }),
  timeout: oneOf(150),
  waitForOnline: oneOf(true, false),
  loadingDelay: oneOf(10),
  minLoading: oneOf(40),
}
const ofReads = { ...common, concurrency: oneOf('restart', 'queueLatest'), poll: oneOf(50), reloadOnFocus: oneOf(0) }
const options = fc.record({
  read: withDelay({ ...ofReads, keepPreviousData: oneOf(true), reloadOnReconnect: oneOf(true) }),
  effect: withDelay(ofReads),
  write: withDelay({
    ...common,
    concurrency: oneOf('queue', 'restart', 'queueLatest', 'drop', 'once'),
    cancelOnUnmount: fc.boolean(),
    invalidates: oneOf(true),
    patches: oneOf(true),
  }),
})

const kind = oneOf('read', 'write', 'effect')
const isHidden = hasActivity ? fc.boolean() : oneOf(false)
const step = (weight: number, type: string, model = {}) => ({
  weight,
  // A step that does not wait shares its tick with the next.
  arbitrary: fc.record({ type: oneOf(type), waits: oneOf(true, true, false), ...model }),
})
const steps = fc.array(
  fc.oneof(
    step(1, 'unmount'),
    step(1, 'mount', { isHidden }),
    step(2, 'hide', { isHidden }),
    step(3, 'args', { id: oneOf(1, 2, 3, null) }),
    step(4, 'write'),
    step(2, 'reload', { kind: oneOf('read', 'effect') }),
    step(2, 'action', { kind, name: oneOf('cancel', 'reset', 'setData') }),
    step(6, 'answer', { kind, index: fc.nat(3), isSuccess: oneOf(true, true, false) }),
    step(3, 'time', { ms: oneOf(10, 30, 60, 200) }),
    step(1, 'news', { name: oneOf('setOnline', 'setVisible', 'focus'), value: fc.boolean() }),
  ),
  { maxLength: 40, size: 'max' },
)

async function play(mode: Mode, siteOptions, script) {
  const sites = [new Site(mode, siteOptions, false)]
  const clocks = () => sites.flatMap((site) => Object.values(site.clocks))
  const advance = (ms: number) => Promise.all(clocks().map((clock) => clock.advance(ms)))

  for (const step of script) {
    const site = sites.at(-1)
    const attempts = sites.flatMap((site) => site.openAttempts(step.kind).map((attempt) => ({ site, attempt })))
    const answered = attempts.at(-1 - (step.index % attempts.length))
    const moves = {
      unmount: () => site.unmount(),
      mount: () => (site.unmount(), sites.push(new Site(mode, siteOptions, step.isHidden))),
      hide: () => site.update({ isHidden: step.isHidden }),
      args: () => site.update({ id: step.id }),
      write: () => site.callWrite(),
      reload: () => site.watch(site.hooks[step.kind].reloadAsync()),
      action() {
        if (step.kind === 'write' && step.name === 'cancel') site.allowCancelling('cancelled')
        site.hooks[step.kind][step.name]('local')
      },
      answer: () => answered?.site.settle(answered.attempt, step.isSuccess),
      news: () => clocks().forEach((clock) => clock[step.name](step.value)),
    }
    moves[step.type]?.()
    if (!step.waits && step.type !== 'time') continue
    await advance(step.ms ?? 0)
    for (const site of sites) site.checkAtRest()
  }

  sites.at(-1).unmount()
  await advance(0)
  for (const site of sites) site.checkAtRest()
  for (const clock of clocks()) clock.setOnline(true)
  do {
    for (const site of sites) for (const attempt of site.openAttempts()) site.settle(attempt, true)
    await advance(100)
  } while (sites.some((site) => site.openAttempts().length))
  for (const site of sites) {
    site.checkAtRest()
    site.checkAtEnd()
  }
}

describeInBothModes('any sequence of mounts, hides, args, actions, answers and waits', (mode) => {
  test('settles every promise, runs each write once, lands no stale result and leaves no timer', async () => {
    const logged = vi.spyOn(console, 'error')
    const property = fc.asyncProperty(options, steps, (options, script) => play(mode, options, script).finally(cleanup))
    await fc.assert(property, { numRuns, seed: seed + Number(mode.strict), includeErrorInReport: true })
    expect(logged).not.toHaveBeenCalled()
  }, 3_600_000)
})
