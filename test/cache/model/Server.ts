import type { TaskContext } from 'xstate-async-hooks/core'

/** A resource's name and an id. */
export type Key = `${'note' | 'feed'} ${number}`

/** How a command names a key: by itself, by a selection of it alone, or by its whole resource. */
export type Reach = 'key' | 'selection' | 'resource'

export const KEYS: Key[] = ['note 1', 'note 2', 'feed 1']

/** A record, as the server gives it. It says where it came from, so any copy of it can be judged. */
export interface Data {
  key: Key
  user: string
  /** How many times the cache had been cleared when this was asked for. */
  clears: number
  /** The record's version: the numbers of the changes that it holds, in order. */
  changes: number[]
}

/** It is safe to repeat, as the docs ask of a patch that a first load may overlap. */
export const withChange = (data: Data, change: number): Data => ({
  ...data,
  changes: [...new Set([...data.changes, change])].sort((a, b) => a - b),
})

export interface Write {
  key: Key
  reach: Reach
  token: string
  change: number
  clears: number
  invalidates: boolean
}

/** A request on the wire. It is a load, unless it has a `write`. */
export interface Exchange {
  key: Key
  token: string
  signal: AbortSignal
  write?: Write
  /** The record as it was when the request was sent. */
  before: Data
  resolve(data: Data): void
  reject(error: Error): void
}

export class ServerError extends Error {}

export const userOf = (token: string): string => token.split('#')[0]

/** Each user's records, behind a network that answers only when the test says so. */
export class Server {
  open: Exchange[] = []
  private readonly changes = new Map<string, number[]>()
  private changeCount = 0

  nextChange(): number {
    return ++this.changeCount
  }

  read(key: Key, user: string, clears: number): Data {
    return { key, user, clears, changes: this.changes.get(`${user} ${key}`) ?? [] }
  }

  change(key: Key, user: string, change = this.nextChange()): number {
    this.changes.set(`${user} ${key}`, withChange(this.read(key, user, 0), change).changes)
    return change
  }

  receive({ signal }: TaskContext, key: Key, token: string, clears: number, write?: Write): Promise<Data> {
    const before = this.read(key, userOf(token), clears)
    return new Promise((resolve, reject) => this.open.push({ key, token, signal, write, before, resolve, reject }))
  }
}
