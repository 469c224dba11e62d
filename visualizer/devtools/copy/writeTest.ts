import { isAdded } from '../chart/structure'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Cue } from '../recording/Script'
import { copyData, writeData, writeFields } from '../values/plainData'
import { isAtRest, Player } from './Player'
import { Rehearsal, type Statement } from './Rehearsal'

interface Draft {
  readonly lines: readonly string[]
  readonly rehearsal: Rehearsal
  /** How often the test was not where the app was. */
  readonly misses: number
}

type Cues = [Cue, ...Cue[]]

/** After this many steps in a row, a test that has lost the app's way will not find it again. */
const MAX_MISSES = 4

/**
 * A Vitest file that takes a request through its cues again. It is rehearsed as it is written, and expects only what
 * both the app and the rehearsal showed, so it passes. Whatever it leaves out is marked `NOT COPIED`.
 */
export async function writeTest(record: ActorRecord, recorded: readonly Cue[]): Promise<string> {
  const cues = [...recorded]
  const { label, kind, entry } = record
  const isWhole = !cues[0]?.values.args && !cues[0]?.shown.attempt
  const drafts: Draft[] = []
  for (const [first, ...rest] of startsOf(cues, isWhole, kind).map((start) => cues.slice(start))) {
    if (first) drafts.push(await rehearse(kind === 'read' ? 'read' : 'write', [first, ...rest], !!entry))
  }
  const [draft] = drafts.sort((a, b) => a.misses - b.misses)
  if (!draft) throw new Error('None of its events are kept any longer. Use the request again, and then copy it.')

  const body = [
    ...(isWhole ? [] : ['// NOT COPIED: the start of the timeline, which is not kept. The test sets up where it led.']),
    ...draft.lines,
  ].join('\n')
  const constants = [...draft.rehearsal.constants]
    .filter(([, { code: name }]) => new RegExp(`\\b${name}\\b`).test(body))
    .map(([source, { code: name }]) => `const ${name} = ${source}\n\n`)
  const used = (...names: string[]): string =>
    names.filter((name) => new RegExp(`\\b${name.replace('type ', '')}[(<]`).test(body)).join(', ')

  return `import { expect, test } from 'vitest'
import { ${used('createRead', 'createRequest', 'stream', 'type Sink')} } from 'xstate-async-hooks/core'
import { ${used('createTestEnvironment', 'createTestTask')} } from 'xstate-async-hooks/testing'

${constants.join('')}test(${writeData(label)}, async () => {
${body.replace(/^(?=.)/gm, '  ')}
})
`
}

/** The cues at which the test may begin. With the start gone, those are states that can be set up from nothing. */
function startsOf(cues: readonly Cue[], isWhole: boolean, kind: string): number[] {
  const isPlain = ({ node, layerIds, shown }: Cue): boolean => !isAdded(node) && !layerIds.length && !shown.queuedCount
  if (isWhole) {
    // A read is made with its first args.
    const start = cues.findIndex(({ values }) => values.args)
    const cue = cues[start]
    return [
      kind === 'read' && cue && /^(setArgs|~watch)$/.test(cue.event.type) && isPlain(cue) && !cue.isDetached
        ? start
        : 0,
    ]
  }
  const starts = [
    cues.findIndex((cue) => isPlain(cue) && isAtRest(cue)),
    cues.findIndex((cue) => isPlain(cue) && cue.shown.phase === 'running' && cue.shown.attempt === 1),
    cues.findIndex((cue) => isPlain(cue) && /^(running|streaming)$/.test(cue.shown.phase)),
  ].filter((start) => start >= 0)
  return starts.length ? [...new Set(starts)].sort((a, b) => a - b) : [0]
}

async function rehearse(kind: 'read' | 'write', cues: Cues, isEntry: boolean): Promise<Draft> {
  const isStream = cues.some(({ event, shown }) => shown.phase === 'streaming' || event.type === 'attempt.complete')
  const rehearsal = new Rehearsal(kind, isStream)
  const judge = new Judge(rehearsal)
  const lines: string[] = []
  for (const { code, run } of statementsOf(new Player(rehearsal, cues, isEntry), judge, cues)) {
    if (code || lines.at(-1)) lines.push(code)
    // It waits only where the test does, because calls in one tick may share a run.
    if (code.startsWith('await ')) await run?.()
    else run?.()
  }
  rehearsal.request.dispose()
  return { lines: lines.at(-1) ? lines : lines.slice(0, -1), rehearsal, misses: judge.misses }
}

function* statementsOf(player: Player, judge: Judge, [first, ...rest]: Cues): Generator<Statement> {
  yield* player.open()
  yield* judge.expect(first)
  let before = first
  let way: Cue[] = []
  for (const cue of rest) {
    if (cue.event.type === 'xstate.init') continue
    way.push(cue)
    if (isAdded(cue.node)) continue
    if (way.length > 1) yield detourNote(way)
    yield* player.play(before, way, cue)
    yield* judge.expect(cue)
    if (judge.missesInRow >= MAX_MISSES) {
      return yield { code: "// NOT COPIED: the rest of the timeline, which depends on the app's own code." }
    }
    before = cue
    way = []
  }
  if (way.length) yield detourNote(way)
}

function detourNote(way: readonly Cue[]): Statement {
  const steps = way.map(({ event, node }) => `${writeData(event.type)} to ${writeData(node.key)}`)
  return { code: `// NOT COPIED: states that a pool or an extension adds. The app went by ${steps.join(', ')}.` }
}

/** Compares the rehearsal with the app after each step, and writes what both show as expectations. */
class Judge {
  misses = 0
  missesInRow = 0
  private readonly fields = new Set(['attempt'])
  /** The last that was written of each kind, which need not be repeated. */
  private readonly last = new Map<string, string>([
    ['data', 'undefined'],
    ['error', 'undefined'],
  ])

  constructor(private readonly rehearsal: Rehearsal) {}

  *expect({ shown, values }: Cue): Generator<Statement> {
    const state = this.rehearsal.request.getState()
    if (state.phase !== shown.phase) {
      this.misses++
      this.missesInRow++
      return yield { code: `// NOT COPIED: in the app, the phase was now ${writeData(shown.phase)}.` }
    }
    this.missesInRow = 0

    // A field that has never been set would only be noise.
    for (const [name, value] of Object.entries(shown)) if (value) this.fields.add(name)
    const fields = Object.entries(shown).filter(([name]) => this.fields.has(name))
    const differing: string[] = []
    const agrees = (name: string, value: unknown): boolean => {
      const isSame = writeData(copyData(state[name as keyof typeof state])) === writeData(value)
      if (!isSame) differing.push(name)
      return isSame
    }
    const agreed = fields.filter(([name, value]) => agrees(name, value))
    const object = writeFields(agreed.map(([name, value]) => [name, writeData(value)]))
    const lines = this.isNew('state', object) ? [`expect(request.getState()).toMatchObject(${object})`] : []
    for (const name of ['data', 'error'] as const) {
      if (!agrees(name, values[name]) || !this.isNew(name, writeData(values[name]))) continue
      lines.push(`expect(request.getState().${name}).toEqual(${this.rehearsal.data(values[name], name).code})`)
    }
    if (this.isNew('differing', differing.join()) && differing.length) {
      this.misses++
      lines.push(`// NOT COPIED: the app's ${differing.join(' and ')}, which the test does not arrive at.`)
    }
    if (lines.length) yield* [...lines, ''].map((code) => ({ code }))
  }

  private isNew(kind: string, text: string): boolean {
    const isNew = this.last.get(kind) !== text
    this.last.set(kind, text)
    return isNew
  }
}
