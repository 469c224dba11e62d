import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** The commit of the last release. Today's code must keep what it offered, and stay as fast. */
export const RELEASE = 'fe9c614'

/** The folder that holds the files of a commit, taken from the git history. It uses today's node_modules. */
export function checkOutRelease(commit: string = RELEASE): string {
  const folder = resolve('.cache', `release-${commit}`)
  if (existsSync(folder)) return folder
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`]).status !== 0) {
    throw new Error(
      `The released commit ${commit} is not in the git history here. Use a full clone, or run "git fetch --unshallow".`,
    )
  }
  mkdirSync('.cache', { recursive: true })
  // The folder gets its name last, so that an interrupted run leaves no half of a release.
  const draft = mkdtempSync(`${folder}-`)
  const options = { env: { ...process.env, GIT_INDEX_FILE: join(draft, 'index') } }
  execFileSync('git', ['read-tree', commit], options)
  execFileSync('git', ['checkout-index', '--all', `--prefix=${draft}/files/`], options)
  renameSync(join(draft, 'files'), folder)
  rmSync(draft, { recursive: true })
  return folder
}
