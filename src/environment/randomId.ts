/** A UUID where the platform makes them. It ignores a test's seeded `random`: idempotency keys must never repeat. */
export function randomId(): string {
  const part = (): string => Math.random().toString(36).slice(2)
  return globalThis.crypto?.randomUUID?.() ?? part() + part() + part()
}
