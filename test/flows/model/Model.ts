export type List = string[]
export type Policy = 'queue' | 'restart' | 'queueLatest' | 'drop'

/** Order matters among these edits, and repeating one shows. */
export type Edit = { id: string; kind: 'append' | 'prepend' | 'reverse' | 'behead' }

/** The server names a new item `id`; until it has answered, the client shows `id?`. */
export function edited(list: List, { id, kind }: Edit, isSaved: boolean): List {
  const item = isSaved ? id : `${id}?`
  if (kind === 'append') return [...list, item]
  if (kind === 'prepend') return [item, ...list]
  return kind === 'reverse' ? [...list].reverse() : list.slice(1)
}

export interface WriterSetup {
  concurrency: Policy
  invalidates: boolean
}

interface Run {
  isInBackoff: boolean
  hasRetried: boolean
}

/**
 * What the guide promises for one polled read under several writers, each with one retry. It shares no code with the
 * library and never looks at it: the test tells both what happens, and compares.
 */
export class Model {
  confirmed: List | undefined
  layers: { edit: Edit; isSaved: boolean }[] = []
  /** How often each task must have been called, and how each write must have ended. */
  readCount = 0
  writeCount = 0
  outcomes: Record<string, string> = {}
  /** The one case in which a write may show twice: a first load that overlapped it. */
  mayDouble = false
  /** How often each kind of race has been met, so that the test can tell that it tests them. */
  met = { dropped: 0, firstLoad: 0, savedEarly: 0, undoneUnderAnother: 0, discarded: 0 }

  private read?: Run & { overlaps: boolean }
  private owesRead = false
  private hasDropped = false
  private polls = true
  private readonly writers: (WriterSetup & { run?: Run & { edit: Edit }; waiting: Edit[] })[]

  constructor(setups: WriterSetup[]) {
    this.writers = setups.map((setup) => ({ ...setup, waiting: [] }))
    this.startRead()
  }

  get shown(): List | undefined {
    return (
      this.confirmed && this.layers.reduce((list, { edit, isSaved }) => edited(list, edit, isSaved), this.confirmed)
    )
  }

  get isAtRest(): boolean {
    return !this.read && this.writers.every(({ run }) => !run)
  }

  reload(): void {
    this.polls = true
    this.invalidate()
  }

  changeArgs(): void {
    this.confirmed = undefined
    this.layers = []
    this.reload()
  }

  cancelRead(): void {
    this.read = undefined
    this.polls = this.owesRead = this.hasDropped = false
  }

  answerRead(list: List): void {
    const { overlaps } = this.read!
    this.read = undefined
    this.owesRead = overlaps
    if (overlaps && this.confirmed) {
      this.hasDropped = true
      this.met.dropped++
    } else {
      this.confirmed = list
      this.mayDouble = overlaps
      if (overlaps) this.met.firstLoad++
    }
    this.payDebt()
  }

  failRead(): void {
    if (this.read!.hasRetried) this.read = undefined
    else this.read!.isInBackoff = true
    this.payDebt()
  }

  /** Long enough for every backoff, and for a poll. */
  passTime(): void {
    for (const { run } of this.writers) {
      if (!run?.isInBackoff) continue
      Object.assign(run, { isInBackoff: false, hasRetried: true })
      this.writeCount++
    }
    if (this.read?.isInBackoff) this.startRead(true)
    else if (!this.read && !this.hasDropped && this.polls) this.startRead()
  }

  write(index: number, edit: Edit): void {
    const writer = this.writers[index]!
    if (writer.run && writer.concurrency === 'drop') return void (this.outcomes[edit.id] = 'dropped')
    this.layers.push({ edit, isSaved: false })
    if (this.read) this.read.overlaps = true
    if (writer.concurrency === 'queueLatest') for (const old of writer.waiting.splice(0)) this.settle(old, 'superseded')
    writer.waiting.push(edit)
    if (!writer.run) this.startWrite(index)
    else if (writer.concurrency === 'restart') this.endWrite(index, 'superseded')
  }

  answerWrite(index: number): void {
    this.endWrite(index, 'saved')
  }

  failWrite(index: number): void {
    const run = this.writers[index]!.run!
    if (run.hasRetried) this.endWrite(index, 'failed')
    else run.isInBackoff = true
  }

  cancelWrites(index: number): void {
    const writer = this.writers[index]!
    const waiting = writer.waiting.splice(0)
    if (writer.run) this.endWrite(index, 'cancelled')
    for (const edit of waiting) this.settle(edit, 'cancelled')
    this.payDebt()
  }

  /** A read that somebody asks for takes the place of one that is owed. */
  private invalidate(): void {
    this.owesRead = false
    this.startRead()
  }

  private startRead(hasRetried = false): void {
    this.read = { overlaps: this.layers.length > 0, isInBackoff: false, hasRetried }
    this.owesRead &&= this.read.overlaps
    this.hasDropped = false
    this.readCount++
  }

  private payDebt(): void {
    if (this.owesRead && !this.read && !this.layers.length) this.startRead()
  }

  private startWrite(index: number): void {
    const writer = this.writers[index]!
    const edit = writer.waiting.shift()
    writer.run = edit && { edit, isInBackoff: false, hasRetried: false }
    if (edit) this.writeCount++
  }

  private endWrite(index: number, outcome: string): void {
    const writer = this.writers[index]!
    this.settle(writer.run!.edit, outcome)
    if (writer.invalidates) this.invalidate()
    this.payDebt()
    this.startWrite(index)
  }

  private settle(edit: Edit, outcome: string): void {
    this.outcomes[edit.id] = outcome
    const at = this.layers.findIndex((layer) => layer.edit === edit)
    if (at < 0) return
    if (outcome === 'saved' && this.confirmed) {
      this.layers[at]!.isSaved = true
      if (at > 0) this.met.savedEarly++
    } else {
      this.layers.splice(at, 1)
      if (outcome === 'saved') this.met.discarded++
      else if (this.layers[at]) this.met.undoneUnderAnother++
    }
    while (this.layers[0]?.isSaved) this.confirmed = edited(this.confirmed!, this.layers.shift()!.edit, true)
  }
}
