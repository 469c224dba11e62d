import type { ELK } from 'elkjs'

let loading: Promise<ELK | undefined> | undefined

/** The layout engine, or `undefined` if the app has not installed this optional peer. */
export function loadElk(): Promise<ELK | undefined> {
  return (loading ??= importElk())
}

async function importElk(): Promise<ELK | undefined> {
  // Bundlers let a missing module pass only in this form: an awaited import, directly inside `try`.
  try {
    const { default: Elk } = await import('elkjs/lib/elk.bundled.js')
    return new Elk()
  } catch {
    return undefined
  }
}
