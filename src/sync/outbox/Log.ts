/**
 * Where an outbox keeps its records. One is only ever added or removed, and never changed, so two tabs cannot overwrite
 * each other. Operations take effect in the order of their calls, and reject if the store fails.
 */
export interface Log {
  /** Resolves with the record's key, which is above all earlier ones. */
  add(text: string): Promise<number>
  /** The records whose keys are above `key`, in order. */
  readAfter(key: number): Promise<[key: number, text: unknown][]>
  has(key: number): Promise<boolean>
  /** With no keys, all records. */
  remove(keys?: readonly number[]): Promise<unknown>
  /** Fails the operations that wait for the store to open. */
  abandonOpening?(): void
  close?(): void
}
