import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { requestMachine } from 'xstate-async-hooks/core'
import { readCharts, requestCharts } from '../../src/machines/request/fastPath'
import { isLongRun } from './isLongRun'
import { brokenLaws } from './laws'
import { play, type Played } from './play'
import { scenarios } from './scenario'

const runs = (quick: number) => (isLongRun ? { numRuns: quick * 50 } : { numRuns: quick, seed: 1 })

/** All that a user could tell two plays apart by. */
const visible = ({ states, callbacks, calls, attempts }: Played) => ({
  states,
  callbacks,
  calls,
  attempts: attempts.map(({ arg, attempt, signal }) => [arg, attempt, signal.reason?.message]),
})

describe.each(['read', 'write'] as const)('a %s, whatever happens to it', { timeout: 3_600_000 }, (kind) => {
  it('keeps its laws, and reports nothing', async () => {
    const reported = vi.spyOn(console, 'error')
    const phases = new Set()
    const property = fc.asyncProperty(scenarios(kind), async (scenario) => {
      reported.mockClear()
      const played = await play(scenario)
      for (const { phase } of played.states) phases.add(phase)
      expect(brokenLaws(scenario, played)).toEqual([])
      expect(reported).not.toHaveBeenCalled()
    })
    await fc.assert(property, runs(300))
    expect(phases).toEqual(new Set(['none', 'delayed', 'running', 'backoff', 'paused', 'scheduled']))
  })

  it('does the same by the shortcuts as by the long way', async () => {
    // A chart from `provide` takes no shortcut.
    const machine = requestMachine.provide({})
    const property = fc.asyncProperty(scenarios(kind), async (scenario) => {
      expect(visible(await play(scenario))).toEqual(visible(await play(scenario, { machine })))
    })
    await fc.assert(property, runs(100))
  })
})

describe('the skeleton, which is all of the chart that useAsync ships', () => {
  async function playOnSkeleton(scenario, options?: object) {
    const whole = { ...requestCharts }
    Object.assign(requestCharts, { fromIdle: undefined }, readCharts)
    return play(scenario, options).finally(() => Object.assign(requestCharts, whole))
  }

  it('is what runs here', async () => {
    const machines = new Set()
    const inspect = ({ snapshot }) => snapshot && machines.add(snapshot.machine)
    await playOnSkeleton(fc.sample(scenarios('read'), { seed: 1, numRuns: 1 })[0], { inspect })
    expect([machines.has(readCharts.whole), machines.has(requestMachine)]).toEqual([true, false])
  })

  it('does for a read what the whole chart does', async () => {
    const property = fc.asyncProperty(scenarios('read'), async (scenario) => {
      expect(visible(await playOnSkeleton(scenario))).toEqual(
        visible(await play(scenario, { machine: requestMachine })),
      )
    })
    await fc.assert(property, runs(200))
  })
})
