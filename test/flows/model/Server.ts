import type { TaskContext } from 'xstate-async-hooks/core'
import { edited, type Edit, type List } from './Model'

/** A request on the wire. The server handles it at one moment, and its answer arrives at a later one. */
export interface Exchange {
  /** The index of the writer that sent it; none for a read. */
  writer?: number
  signal: AbortSignal
  /** Does the work, once, and gives the answer. */
  handle(): any
  resolve(answer: unknown): void
  reject(error: Error): void
}

/** Two lists, behind a network that the test drives. A write that is sent twice is applied once. */
export class Server {
  lists: Record<string, List> = { a: ['a1', 'a2'], b: ['b1', 'b2'] }
  open: Exchange[] = []
  readCount = 0
  writeCount = 0
  private readonly applied = new Set<string>()

  read = ({ signal }: TaskContext, name: string): Promise<List> => {
    this.readCount++
    return this.receive({ signal }, () => [...this.lists[name]!])
  }

  write(writer: number, { signal, runId }: TaskContext, name: string, edit: Edit): Promise<string> {
    this.writeCount++
    return this.receive({ writer, signal }, () => {
      if (!this.applied.has(runId)) this.lists[name] = edited(this.lists[name]!, edit, true)
      this.applied.add(runId)
      return edit.id
    })
  }

  private receive<T>(from: Pick<Exchange, 'writer' | 'signal'>, work: () => T): Promise<T> {
    let answer: T | undefined
    return new Promise((resolve, reject) => {
      this.open.push({ ...from, handle: () => (answer ??= work()), resolve, reject })
    })
  }
}
