import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { checkSamples } from '../../../scripts/docs/checkSamples.js'

const file = 'test/types/react-async.tsx'

test("a file that uses React Async's types compiles against both packages, with only its import changed", () => {
  const forTheirs = readFileSync(file, 'utf8')
  const forOurs = forTheirs.replaceAll("from 'react-async'", "from 'xstate-async-hooks/react-async'")
  expect(forOurs).not.toBe(forTheirs)
  const samples = Object.entries({ forTheirs, forOurs }).map(([file, code]) => ({
    file,
    fenceLine: 0,
    extension: 'tsx',
    code,
  }))
  expect(checkSamples(samples)).toEqual([])

  const exported = /^export \{(.*)\}/m.exec(readFileSync('node_modules/react-async/dist-types/index.d.ts', 'utf8'))[1]
  const names = exported.split(',').map((name) => name.trim().split(' ').at(-1))
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(forTheirs))).toEqual([])
}, 120_000)
