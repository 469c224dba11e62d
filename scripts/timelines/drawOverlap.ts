import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { bar, picture, rule, text, type Look } from './svg'

const END = 930
const ROWS = ['write A', 'write B', 'read', 'server', 'data shown']

type Change = [at: number, list: string]

const yOf = (row: string): number => 26 + ROWS.indexOf(row) * 32 + (ROWS.indexOf(row) > 2 ? 14 : 0)

const drawChanges = (changes: Change[], row: string, look: Look): string[] =>
  changes.map(([at, list], index) => bar(at, changes[index + 1]?.[0] ?? END, yOf(row), look, list))

/** Two writes and a reload overlap, and the first write fails. */
export async function drawOverlap(): Promise<string> {
  const environment = createTestEnvironment()
  const { now, advance } = environment
  const sleep = (ms: number): Promise<void> => new Promise((wake) => environment.setTimeout(wake, ms))
  const parts = [...ROWS.map((row) => text(16, yOf(row), row, 'name')), rule(yOf('server') - 23)]
  const server = ['x']
  const stored: Change[] = [[0, 'x']]
  const shown: Change[] = [[0, 'x']]
  const reads: { from: number; to: number; answer: string; isAccepted?: boolean }[] = []

  async function load(): Promise<string[]> {
    const from = now()
    await sleep(250)
    reads.push({ from, to: now(), answer: server.join(' ') })
    return [...server]
  }
  const onSuccess = (): unknown => (reads.at(-1)!.isAccepted = true)
  const list = createRead(load, [], { initialData: ['x'], reloadOnMount: false, onSuccess, environment })
  list.subscribe(({ data = [] }) => data.join(' ') === shown.at(-1)![1] || shown.push([now(), data.join(' ')]))

  function add(item: string, isStored: boolean): void {
    const from = now()
    async function save(): Promise<void> {
      await sleep(180)
      if (isStored) stored.push([now(), (server.push(item), server.join(' '))])
      await sleep(270)
      parts.push(
        bar(
          from,
          now(),
          yOf(`write ${item}`),
          isStored ? 'running' : 'failed',
          `adds ${item}, and ${isStored ? 'succeeds' : 'fails'}`,
        ),
      )
      if (!isStored) throw new Error('Refused.')
    }
    createRequest(save, { patches: (patch) => patch(list, (items) => [...items, item]), onError() {} }).run()
  }

  await advance(70)
  add('A', false)
  await advance(120)
  add('B', true)
  await advance(40)
  list.reload()
  await advance(END)

  for (const { from, to, answer, isAccepted } of reads) {
    parts.push(
      bar(
        from,
        to,
        yOf('read'),
        isAccepted ? 'running' : 'ended',
        `gets ${answer}: ${isAccepted ? 'accepted' : 'dropped'}`,
      ),
    )
  }
  parts.push(...drawChanges(stored, 'server', 'ended'), ...drawChanges(shown, 'data shown', 'data'))
  return picture('Two writes and a reload overlap, and the first write fails', yOf('data shown') + 26, parts)
}
