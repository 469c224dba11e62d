import { createRequest, type Concurrency } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { bar, picture, rule, text, xOf } from './svg'

const POLICIES: Concurrency[] = ['queue', 'queueLatest', 'restart', 'drop', 'once']
const CALLS = ['A', 'B', 'A']
const GAP = 100
const DURATION = 300

interface Call {
  name: string
  madeAt: number
  startedAt?: number
  endedAt?: number
  reason?: string
}

async function record(concurrency: Concurrency): Promise<Call[]> {
  const environment = createTestEnvironment()
  const calls: Call[] = []
  const write = createRequest(
    (_, _name: string) => new Promise<void>((done) => environment.setTimeout(done, DURATION)),
    { environment },
  )
  for (const name of CALLS) {
    const call: Call = { name, madeAt: environment.now() }
    calls.push(call)
    // A call keeps the options that it was made with.
    write.setOptions({ concurrency, onStart: () => (call.startedAt = environment.now()) })
    void write
      .runAsync(name)
      .catch((error) => (call.reason = error.reason))
      .then(() => (call.endedAt = environment.now()))
    await environment.advance(GAP)
  }
  await environment.advance(DURATION * CALLS.length)
  return calls
}

function drawCall({ name, madeAt, startedAt, endedAt = 0, reason }: Call, y: number): string {
  const waitedUntil = startedAt ?? endedAt
  const note = reason ?? (startedAt === undefined ? 'shares the first result' : '')
  const parts = []
  if (waitedUntil > madeAt) parts.push(bar(madeAt, waitedUntil, y, 'waiting', `${name} waits`))
  if (startedAt !== undefined) parts.push(bar(startedAt, endedAt, y, reason ? 'ended' : 'running', `${name} runs`))
  if (!parts.length) return bar(madeAt, madeAt, y, 'ended', `${name} is ${note}`)
  return parts.join('') + (note && text(xOf(endedAt) + 6, y, note, 'note'))
}

/** The same three calls under each policy. */
export async function drawConcurrency(): Promise<string> {
  const parts = CALLS.map((name, index) => text(xOf(index * GAP), 22, `run(${name})`, 'name'))
  parts.push(text(xOf(DURATION + GAP), 22, 'Time runs to the right. Each run takes equally long.', 'note'))
  let y = 42
  for (const policy of POLICIES) {
    parts.push(rule(y), text(16, y + 20, policy, 'name'))
    parts.push(...(await record(policy)).map((call, row) => drawCall(call, y + 20 + row * 25)))
    y += 90
  }
  return picture('Three calls under each concurrency policy', y + 2, parts)
}
