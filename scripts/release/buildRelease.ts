import { execSync } from 'node:child_process'
import { existsSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { checkOutRelease } from './checkOutRelease'

/** Builds the release with its own configuration, once, and returns the folder that holds its `dist`. */
export function buildRelease(): string {
  const folder = checkOutRelease()
  const mark = join(folder, 'dist', 'complete')
  if (existsSync(mark)) return folder
  const modules = join(folder, 'node_modules')
  if (!existsSync(modules)) symlinkSync(resolve('node_modules'), modules, 'junction')
  execSync('npm run build -- --silent', { cwd: folder, stdio: 'inherit' })
  writeFileSync(mark, '')
  return folder
}
