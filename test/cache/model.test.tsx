// For a long run: PROOFS=long npx vitest run test/cache/model
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { isLongRun } from '../proofs/isLongRun'
import { describeInBothModes } from '../support/modes'
import { commandNames, play, scenario } from './model/play'
import { muteErrors } from './setUpCache'

const numRuns = Number(process.env.MODEL_RUNS ?? (isLongRun ? 20_000 : 400))
const seed = Number(process.env.MODEL_SEED ?? (isLongRun ? Date.now() % 2 ** 30 : 1))

describeInBothModes('any use of the cache', (mode) => {
  test('ends with watchers that agree, on current data of the current user, and with polling alive', async () => {
    // Failed loads, full storage and updaters that throw are all reported there.
    const logged = muteErrors()
    // A `clear` warns of pending writes.
    vi.spyOn(console, 'warn').mockImplementation(() => {})
    const played = new Set<string>()
    const property = fc.asyncProperty(scenario, (each) => play(mode, each, played).finally(() => logged.mockClear()))
    const result = await fc.check(property, { numRuns, seed: 2 * seed + Number(mode.strict) })
    if (result.failed) {
      const { message, cause } = (result.errorInstance as Error) ?? new Error('Too many scenarios were discarded.')
      throw new Error(`${message}\nRepeat it with MODEL_SEED=${seed} MODEL_RUNS=${result.numRuns}.`, { cause })
    }
    expect(commandNames.filter((name) => !played.has(name))).toEqual([])
  }, 3_600_000)
})
