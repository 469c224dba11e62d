import { parse, stringify } from 'devalue'
import type { Range } from '../../cache/group'
import type { Address } from '../../cache/key'
import type { Saved } from '../../cache/storage/format'
import type { Environment } from '../../environment/Environment'
import { STEP, type Version } from './versions'

/** `isWhole`: it was loaded or set just now, and is no edit of older data. */
export type DataMessage = Saved & Version & { readonly type: 'data'; readonly isWhole?: boolean }

export type ChangeMessage = Range & {
  readonly type: 'invalidate' | 'remove'
  readonly name: string
  readonly at: number
}

export type Message =
  | DataMessage
  | ChangeMessage
  /** A tab has opened, and each of the others lists the ids of the keys that it has data for. */
  | { readonly type: 'hello' }
  | { readonly type: 'have'; readonly ids: string[] }
  /** A tab waits for a key. The one that is loading says so, and if it has no data, the others send theirs. */
  | (Address & { readonly type: 'ask'; readonly hasData: boolean })
  | (Address & { readonly type: 'busy' })

/** The line to the other tabs, and the clock that they share. */
export class Channel {
  /** It holds the format of the messages, so that releases which would misread each other never meet. */
  readonly name: string
  #port?: BroadcastChannel
  #time = 0
  readonly #environment: Environment

  constructor(name: string, environment: Environment, receive: (message: Message) => void) {
    this.#environment = environment
    this.name = `xstate-async-hooks/tabs/1/${name}`
    this.#port = new BroadcastChannel(this.name)
    this.#port.onmessage = ({ data }) => {
      const [time, message] = read(data) ?? []
      if (!message) return
      this.#time = Math.max(this.#time, time as number)
      receive(message)
    }
  }

  /** The time, but later than all that any tab has told this one, even within a millisecond or on a clock set back. */
  tick(): number {
    return (this.#time = Math.max(this.#environment.now(), this.#time + STEP))
  }

  /** Throws if it cannot travel. Cloning would not: it would strip an instance of its class, in silence. */
  post(message: Message): void {
    this.#port?.postMessage(stringify([this.#time, message]))
  }

  close(): void {
    this.#port?.close()
    this.#port = undefined
  }
}

/** Gives nothing for a message that is not ours. */
function read(text: unknown): [time: number, message: Message] | undefined {
  try {
    const [time, message] = parse(text as string) as [number, Message]
    if (Number.isFinite(time) && isWellFormed(message)) return [time, message]
  } catch {
    // Any script of the origin can post to the channel.
  }
}

function isWellFormed(message: Message): boolean {
  const { type, name, hash, except, ids, at, upTo, updatedAt, cursors = [] } = message as Record<string, unknown>
  if (type === 'hello') return true
  if (type === 'have') return Array.isArray(ids)
  if (typeof name !== 'string') return false
  if (type === 'invalidate' || type === 'remove') return Number.isFinite(at) && (!except || except instanceof Set)
  if (typeof hash !== 'string') return false
  return type === 'data'
    ? [at, upTo, updatedAt].every(Number.isFinite) && Array.isArray(cursors)
    : type === 'ask' || type === 'busy'
}
