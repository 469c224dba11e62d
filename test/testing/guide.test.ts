import { execFile } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { createFolder } from '../support/createFolder'
import { findSample, runSample } from '../support/samples'

const page = 'guides/testing-flows'
const title = 'retries, then polls until cancelled'

describe("the guide's check of two recipes", () => runSample(page, 'withConfirmation(', { 'node:test': { test } }))

test("the guide's check of a job passes", () => expect(runSample(page, 'withJob(')).resolves.toEqual({}))

test("the guide's faulty flow throws the error that the guide shows", async () => {
  const [, message] = /```text\n([^`]+)\n```/.exec(readFileSync(`docs/${page}.md`, 'utf8'))
  await expect(runSample(page, 'signingIn')).rejects.toMatchObject({ message })
})

describe("the guide's lifecycle, under Vitest", () => runSample(page, title, { 'node:test': { test } }))

test("the guide's lifecycle passes under node:test, with no React or Vitest, and the process ends", async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: findSample(page, title), loader: 'ts', resolveDir: '.' },
    tsconfig: 'tsconfig.json',
    platform: 'node',
    format: 'esm',
    bundle: true,
    metafile: true,
    write: false,
  })
  expect(Object.keys(metafile.inputs).filter((file) => /node_modules\/.*(react|vitest)/.test(file))).toEqual([])

  const file = join(createFolder({}), 'lifecycle.test.mjs')
  writeFileSync(file, outputFiles[0].text)
  const { stdout } = await promisify(execFile)(process.execPath, ['--test', '--test-reporter=tap', file])
  expect(stdout).toContain(`ok 1 - ${title}`)
}, 60_000)
