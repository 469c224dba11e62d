import { beforeAll, expect, test } from 'vitest'
import { checkSamples } from '../../scripts/docs/checkSamples.js'

const held = (parts: string) =>
  `reroute: { start: 'held' }, states: { held: { status: 'pending', phase: 'paused', ${parts} } }`

const mistakes = [
  ['guard', 'isBgi', "reroute: { start: { guard: 'isBgi' } }, guards: { isBig: () => true }"],
  ['guard, with none defined', 'isBig', "on: { go: { guard: 'isBig' } }"],
  [
    'guard, beside a function',
    'isBgi',
    `${held("on: { go: { guard: 'isBgi', target: '$proceed', args: ({ args }) => args } }")}, guards: { isBig: () => true }`,
  ],
  ['action', 'lgo', "reroute: { start: { actions: 'lgo' } }, actions: { log() {} }"],
  ['entry action', 'lgo', `${held("entry: ['lgo']")}, actions: { log() {} }`],
  ['delay', 'sono', `${held("after: { sono: '$proceed' }")}, delays: { soon: 1 }`],
  ['actor', 'laod', `${held("invoke: { src: 'laod', onDone: '$proceed' }")}, actors: { load: () => 1 }`],
  ['state', 'hled', held("on: { go: 'hled' }")],
  ['exit', '$procede', held("on: { go: { target: '$procede' } }")],
]

let errors: string[]
beforeAll(() => {
  const head = "import { extendMachine, requestMachine } from 'xstate-async-hooks/core'\n"
  errors = checkSamples(
    mistakes.map(([file, , parts]) => ({
      file,
      fenceLine: 0,
      extension: 'ts',
      code: `${head}extendMachine(requestMachine, { ${parts} })`,
    })),
  )
}, 120_000)

test.each(mistakes)('a misspelt %s gets one short error that names it', (file, name) => {
  const own = errors.filter((error) => error.startsWith(`${file}:`))
  expect(own).toEqual([expect.stringContaining(name)])
  expect(own[0].length).toBeLessThan(500)
})
