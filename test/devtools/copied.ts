import ts from 'typescript'
import { expect } from 'vitest'
import * as core from 'xstate-async-hooks/core'
import * as testing from 'xstate-async-hooks/testing'
import { writeTest } from '../../visualizer/devtools/copy/writeTest'
import type { ActorRecord } from '../../visualizer/devtools/recording/ActorRecord'
import type { Recorder } from '../../visualizer/devtools/recording/Recorder'

/** Runs a copied file, against `library` in the place of `/core`. */
export async function run(source: string, library: object = core) {
  const tests: (() => Promise<void>)[] = []
  const modules = {
    vitest: { expect, test: (_: string, body: () => Promise<void>) => tests.push(body) },
    'xstate-async-hooks/core': library,
    'xstate-async-hooks/testing': testing,
  }
  const code = ts.transpile(source, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 })
  new Function('require', 'exports', code)((name) => modules[name], {})
  expect(tests).toHaveLength(1)
  await tests[0]!()
}

/** The file, once it has been seen to pass. */
export async function copy({ recorder, record }: { recorder: Recorder; record: ActorRecord }) {
  const source = await writeTest(record, recorder.script.cues.of(record))
  await run(source).catch((error) => Promise.reject(new Error(`${error.message}\n${source}`)))
  return source
}

export const marksIn = (source: string) => source.match(/NOT COPIED[^\]\n]*/g) ?? []
export const phasesIn = (source: string) => [...source.matchAll(/phase: '(\w+)'/g)].map(([, phase]) => phase).join(' ')
