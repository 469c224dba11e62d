import { createHash } from 'node:crypto'
import { ApiError } from './ApiError.ts'
import { text } from './input.ts'

const MAX_KEYS = 100_000

/** Carries out `write` unless one with this key has succeeded, in which case it gives that one's answer again. */
export type Ledger = (
  key: unknown,
  request: { line: string; body: Buffer },
  write: () => unknown,
) => { value: unknown; isReplay: boolean }

/** Honours `Idempotency-Key`. A write that was refused changed nothing, so its key stays free. */
export function createLedger(): Ledger {
  const answers = new Map<string, { fingerprint: string; value: unknown }>()

  return (header, { line, body }, write) => {
    if (header === undefined) return { value: write(), isReplay: false }
    const key = text(1, 255)(header, 'Idempotency-Key')
    const fingerprint = createHash('sha256').update(`${line}\n`).update(body).digest('base64')
    const earlier = answers.get(key)
    if (earlier?.fingerprint === fingerprint) return { value: earlier.value, isReplay: true }
    if (earlier) throw new ApiError(422, 'This "Idempotency-Key" was used for a different request.')

    const value = structuredClone(write())
    answers.set(key, { fingerprint, value })
    if (answers.size > MAX_KEYS) answers.delete(answers.keys().next().value!)
    return { value, isReplay: false }
  }
}
