import { guarded, report } from '../../errors/guarded'
import type { Waiter } from '../../machines/request/events'
import type { CallList, Ending, Local } from './CallList'
import { decode, encode, type Made, type Message, type Note } from './format'
import type { Log } from './Log'
import type { StoredCall } from './storedCalls'

const MAX_CALLS = 10_000

/** What a ledger tells its outbox. */
export interface LedgerOwner {
  onDoubt(): void
  /** Another tab has an event for the run of this call. */
  onEvent(id: string, event: unknown): void
}

/**
 * Makes each change in the store, and keeps a tab's list equal to it. The store is the truth: a message from another tab
 * says only that there is something to read, or how a call that has left the store ended.
 */
export class Ledger {
  /** The first load, whether it fails or not. */
  #ready?: Promise<unknown>
  readonly #channel?: BroadcastChannel
  /** The key of the last record that was read. */
  #cursor = 0
  #lastRead = Promise.resolve(true)
  #nextRead?: Promise<boolean>
  #needsAll = true
  #isFailing = false
  #isClosed = false
  /** Counts resets, so that what was read before one is not taken after it. */
  #epoch = 0
  /** While a reset in another tab is being followed, a call that has gone was cancelled. */
  #resetsHeard = 0
  readonly #writes = new Set<Promise<unknown>>()
  readonly #log: Log
  readonly #list: CallList
  readonly #owner: LedgerOwner

  constructor(channelName: string | undefined, log: Log, list: CallList, owner: LedgerOwner) {
    this.#log = log
    this.#list = list
    this.#owner = owner
    this.#channel = channelName && globalThis.BroadcastChannel ? new BroadcastChannel(channelName) : undefined
    if (this.#channel) this.#channel.onmessage = ({ data }) => this.#receive(data)
    // An outbox at rest must not keep Node running.
    ;(this.#channel as { unref?(): void } | undefined)?.unref?.()
  }

  /** Reads the new records, or all. Reads never overlap, and those that wait share one. Resolves to whether it worked. */
  read(all?: boolean): Promise<boolean> {
    this.#needsAll ||= !!all
    this.#nextRead ??= this.#lastRead = this.#lastRead.then(() => this.#readNow())
    this.#ready ??= this.#nextRead
    return this.#nextRead
  }

  /** Shows a call's layers, and stores it. Rejects if it cannot. Resolves to `false` if the cache was reset meanwhile. */
  add(made: Made, waiter?: Waiter): Promise<boolean> {
    const list = this.#list
    const epoch = this.#epoch
    return this.#write(async () => {
      if (this.#isClosed) throw new Error('The outbox has been stopped.')
      const text = encode({ type: 'add', ...made })
      // The layers get a copy of the args, as they do in every other tab.
      const local: Local = { waiter, layers: list.layersOf(decode(text) as Made) }
      const ahead = list.unlisted.size
      list.unlisted.set(made.id, local)
      local.layers?.show()
      try {
        await this.#ready
        if (epoch !== this.#epoch) return false
        if (list.size - list.unlisted.size + ahead >= MAX_CALLS)
          throw new RangeError('10,000 calls are waiting already.')
        const key = await this.#log.add(text)
        local.place ??= key
      } catch (error) {
        list.unlisted.delete(made.id)
        local.layers?.settle()
        throw error
      }
      await this.#announce()
      // Another tab has ended it already, and may have closed before it could say so.
      if (list.unlisted.has(made.id)) this.#owner.onDoubt()
      return epoch === this.#epoch
    })
  }

  /** Rejects if the note cannot be stored. */
  note({ id }: StoredCall, note: Note): Promise<unknown> {
    return this.#write(async () => {
      await this.#log.add(encode({ ...note, id }))
      await this.#announce()
    })
  }

  /** Whether the store still has a call that has not ended. If it has gone and no tab has said why, the list is in doubt. */
  async has({ id, keys }: StoredCall): Promise<boolean> {
    const isStored = await this.#log.has(keys[0] as number)
    const local = this.#list.localOf(id)
    if (!local || local.ending) return false
    if (!isStored) this.#owner.onDoubt()
    return isStored
  }

  /** Removes a call that has succeeded or is discarded. It needs no room, so a full store can still be drained. */
  end(id: string, ending: Ending): Promise<boolean> {
    const list = this.#list
    const call = list.get(id)
    const local = list.localOf(id)
    return this.#write(async () => {
      if (!call || !local || (local.ending && !ending.result)) return false
      local.ending = ending
      try {
        await this.#log.remove(call.keys)
      } catch (error) {
        report('A call could not be removed from the outbox', error)
        // One that has succeeded must not be sent again by this tab. The next visit sends it with the same `runId`.
        if (!local.ending.result) {
          local.ending = undefined
          this.#owner.onDoubt()
          return false
        }
        list.unremoved.add(id)
      }
      const { name, version, args } = call
      this.post({ type: 'end', id, name, version, args, result: local.ending.result })
      await this.read()
      list.remove(id)
      return true
    })
  }

  /** Empties the list at once, then the store, and then the lists of other tabs. */
  reset(): void {
    const list = this.#list
    const ids = list.storedIds()
    this.#epoch++
    void this.#write(() =>
      this.#log.remove().then(
        () => this.post({ type: 'reset' }),
        (error: unknown) => {
          report('The outbox could not be emptied', error)
          for (const id of ids) list.unremoved.add(id)
        },
      ),
    )
    list.clear('cancelled')
  }

  /** Writes that have begun are finished first. */
  close(): void {
    this.#isClosed = true
    if (this.#channel) this.#channel.onmessage = null
    void Promise.allSettled(this.#writes).then(() => {
      this.#channel?.close()
      this.#log.close?.()
    })
    this.#list.clear('unmounted')
  }

  post(message: Message): void {
    guarded('BroadcastChannel', () => this.#channel?.postMessage(encode(message)))
  }

  /** This tab reads first, and so is the first to ask for the turn: it is the one that the user is looking at. */
  async #announce(): Promise<void> {
    await this.read()
    this.post({ type: 'change' })
  }

  #write<T>(change: () => Promise<T>): Promise<T> {
    const done = change()
    this.#writes.add(done)
    return done.finally(() => this.#writes.delete(done))
  }

  async #readNow(): Promise<boolean> {
    const list = this.#list
    const needsAll = this.#needsAll
    const epoch = this.#epoch
    this.#nextRead = undefined
    this.#needsAll = false
    if (this.#isClosed) return false
    const expected = needsAll ? list.storedIds() : undefined
    try {
      const after = needsAll ? 0 : this.#cursor
      const records = await this.#log.readAfter(after)
      this.#isFailing = false
      if (this.#isClosed || epoch !== this.#epoch) return true
      this.#cursor = records.at(-1)?.[0] ?? after
      const orphans = list.take(records, expected, this.#resetsHeard ? {} : undefined)
      // If this fails, the next load tries again.
      if (needsAll && orphans.length) this.#log.remove(orphans).catch(() => {})
      return true
    } catch (error) {
      if (!this.#isFailing) report('The outbox could not be read, and will try again', error)
      this.#isFailing = this.#needsAll = true
      this.#owner.onDoubt()
      return false
    }
  }

  #receive(text: unknown): void {
    let message
    try {
      message = decode(text)
    } catch {
      return // It is not ours.
    }
    if (message.type === 'change') void this.read()
    else if (message.type === 'send') this.#owner.onEvent(message.id, message.args[0])
    else if (message.type === 'end') void this.#receiveEnd(message)
    else if (message.type === 'reset') void this.#receiveReset()
  }

  /** Calls that were stored after the reset stay. */
  async #receiveReset(): Promise<void> {
    this.#resetsHeard++
    await this.read(true)
    this.#resetsHeard--
  }

  async #receiveEnd(call: Made & Ending): Promise<void> {
    const list = this.#list
    const { id, result } = call
    const noteEnding = (): Local | undefined => {
      const local = list.localOf(id)
      if (local && !local.ending?.result) local.ending = { result }
      return local
    }
    const wasKnown = noteEnding()
    // A read that is under way may still bring the call.
    await this.read()
    if (noteEnding()) list.remove(id)
    // This tab never showed it, and so cannot tell whether its data has the write.
    else if (!wasKnown && result && !this.#isClosed)
      guarded('patches', () => list.layersOf(call)?.settle(undefined, true))
  }
}
