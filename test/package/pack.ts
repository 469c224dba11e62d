import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { TestProject } from 'vitest/node'

/** Packs the checkout once for all tests, into a folder outside it that also holds their apps. */
export default function pack(project: TestProject) {
  const workspace = mkdtempSync(join(tmpdir(), 'xstate-async-hooks-'))
  execFileSync('npm', ['pack', '--pack-destination', workspace, '--loglevel=error'], { stdio: 'inherit' })
  project.provide('tarball', join(workspace, readdirSync(workspace)[0]))
  project.provide('workspace', workspace)
  return () => rmSync(workspace, { recursive: true, force: true })
}
