import { expect, test, vi } from 'vitest'
import * as core from 'xstate-async-hooks/core'
import { describeChart } from '../../scripts/api/describeChart'
import { checkSamples } from '../../scripts/docs/checkSamples.js'
import { importReleased, readReleased } from './release'

vi.setConfig({ testTimeout: 120_000 })

const report = readReleased('api-report.txt')

function sections(kind: string): [string, string[]][] {
  const found = [...report.matchAll(new RegExp(`^# ${kind} (.+)\n((?:.+\n)+)`, 'gm'))]
  if (!found.length) throw new Error(`The released report has no section "${kind}".`)
  return found.map(([, name, lines]) => [name, lines.trim().split('\n')])
}

/** The strings of a union in the report, and of the unions that it names. */
function membersOf(type: string): string[] {
  const [, union] = new RegExp(`^type ${type} = (.+);$`, 'm').exec(report)!
  return union.split(' | ').flatMap((member) => (member.startsWith("'") ? [member.slice(1, -1)] : membersOf(member)))
}

const compile = (lines: string[]) =>
  checkSamples([{ file: 'app.ts', fenceLine: 0, extension: 'ts', code: lines.join('\n') }])

test('every entry still declares each name that it exported', () => {
  const lines = sections('Entry').flatMap(([entry, names], index) =>
    names.map((name) => `import type { ${name} as ${name}_${index} } from '${entry}'`),
  )
  expect(compile(lines)).toEqual([])
})

test.each(sections('Entry'))('%s still holds each value that it exported', async (entry) => {
  const [released, today] = [await importReleased(entry), await import(/* @vite-ignore */ entry)]
  expect(Object.keys(released).filter((name) => typeof today[name] !== typeof released[name])).toEqual([])
})

test.each(sections('Chart'))('the %s chart still has each state and event', (id, lines) => {
  const today = describeChart(core[`${id}Machine`]).split('\n')
  expect(lines.filter((line) => !today.includes(line))).toEqual([])
})

test('requestMachine.provide still takes each guard, action and delay', () => {
  const provide = (kind: string, type: string, value: string) =>
    membersOf(type).map((name) => `requestMachine.provide({ ${kind}: { ${name}: ${value} } })`)
  expect(
    compile([
      "import { requestMachine } from 'xstate-async-hooks/core'",
      ...provide('guards', 'GuardName', '() => true'),
      ...provide('actions', 'ActionName', '() => {}'),
      ...provide('delays', 'DelayName', '1'),
    ]),
  ).toEqual([])
})
