import type { PersistStorage } from '../../cache/storage/StorageSlot'
import type { AsyncError } from '../../errors/Register'
import type { AnyWrite, WriteCall } from './createWrite'

/** The options of `createOutbox`. */
export interface OutboxOptions {
  /** Tabs that give the same name share one outbox. Put the user's id in it, so that no other user sends its calls. */
  name: string
  /** The writes whose calls it takes, and can send. */
  writes: readonly AnyWrite[]
  /** In place of IndexedDB, for an app that has one tab. */
  storage?: PersistStorage
  /** Change it when args come to mean something else. A call is sent only by a tab with the version that it was made in. */
  version?: string | number
}

/** A call in an outbox. */
export interface OutboxCall {
  readonly id: string
  /** The name of its write. It is empty for a record that cannot be read. */
  readonly name: string
  readonly args: readonly unknown[]
  /** It is `sending` from its first attempt until its run ends. */
  readonly status: 'waiting' | 'sending' | 'failed'
  /** Why it has failed, or waits in `state`. Other tabs get its `name`, `message`, `status` and `body`. */
  readonly error: AsyncError | undefined
  /** The state in which an extension holds it, such as `conflict`. */
  readonly state?: string
}

/** Calls that are stored before they are sent. The functions never change identity, and need no `this`. */
export interface Outbox {
  /** Resolves once the stored calls are listed and their layers show, or the store's failure has been reported. */
  readonly ready: Promise<void>
  /** Resolves to `true` once the call is stored. If it cannot be, that is reported, and this resolves to `false`. */
  readonly run: (call: WriteCall) => Promise<boolean>
  /** Settles with the call, whichever tab sends it. */
  readonly runAsync: <T>(call: WriteCall<T>) => Promise<T>
  /** The calls of every tab, oldest first. The list keeps its identity until it changes. */
  readonly calls: () => readonly OutboxCall[]
  /** Calls `listener` after each change of `calls()`. Returns the unsubscribe function. */
  readonly subscribe: (listener: () => void) => () => void
  /** Puts a failed call last in line, with the same `runId`. Resolves to whether it did. */
  readonly retry: (id: string) => Promise<boolean>
  /** Removes a call, and aborts it if it is being sent. Resolves to whether it did. */
  readonly discard: (id: string) => Promise<boolean>
  /** Sends an event to the extension that holds a call in its `state`, whichever tab runs it. */
  readonly send: (id: string, event: { readonly type: string; readonly [field: string]: unknown }) => void
  /** Ends this tab's part, and takes its layers off. The calls stay stored, for other tabs and the next visit. */
  readonly stop: () => void
}
