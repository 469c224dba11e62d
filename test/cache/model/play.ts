import fc from 'fast-check'
import { vi } from 'vitest'
import type { Mode } from '../../support/modes'
import { basicCommands, commands } from './commands'
import { finish } from './rest'
import { World, type Setup } from './World'

const all = { ...basicCommands, ...commands }

/** `MODEL_COMMANDS=write,fetch` plays only those, beside the basic ones. */
const chosen = process.env.MODEL_COMMANDS?.split(',')

export const commandNames = [...Object.keys(basicCommands), ...(chosen ?? Object.keys(commands))]

const step = fc.oneof(
  ...commandNames.map((name) => ({
    weight: all[name].weight,
    arbitrary: fc.record({ name: fc.constant(name), choices: fc.record(all[name].choices) }),
  })),
)

export const scenario = fc.record({
  steps: fc.array(step, { maxLength: 80, size: 'max' }),
  uses: fc.record(Object.fromEntries(Object.keys(commands).map((name) => [name, fc.boolean()]))),
  setup: fc.record<Setup>({
    staleTime: fc.constantFrom(Infinity, Infinity, 600_000, 0),
    storage: fc.constantFrom('sync', 'async'),
  }),
})

type Scenario = typeof scenario extends fc.Arbitrary<infer Value> ? Value : never

/** Plays a scenario, and adds the commands that had an effect to `played`. An error tells its steps in words. */
export async function play(mode: Mode, { steps, uses, setup }: Scenario, played: Set<string>): Promise<void> {
  vi.useFakeTimers({ now: Date.UTC(2030, 0), toFake: ['Date', 'performance', 'setTimeout', 'clearTimeout'] })
  const world = new World(mode, setup)
  try {
    world.open()
    for (const { name, choices } of steps) {
      const { length } = world.story
      if (chosen || (uses[name] ?? true)) await all[name].play(world, choices)
      if (world.story.length > length) played.add(name)
    }
    await finish(world)
  } catch (cause) {
    if (fc.PreconditionFailure.isFailure(cause)) throw cause
    const story = world.story.map((words, index) => `  ${index + 1}. ${words}`).join('\n')
    const given = `With a staleTime of ${setup.staleTime} and ${setup.storage} storage:`
    throw new Error(`${(cause as Error).message}\n${given}\n${story}`, { cause })
  } finally {
    await world.close()
    vi.useRealTimers()
  }
}
