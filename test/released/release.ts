import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const folder = process.env.RELEASE_FOLDER!

export const readReleased = (file: string): string => readFileSync(join(folder, file), 'utf8')

/** An entry as the release had it. */
export function importReleased(entry: string): Promise<any> {
  const [source] = JSON.parse(readReleased('tsconfig.json')).compilerOptions.paths[entry]
  return import(/* @vite-ignore */ join(folder, source))
}
