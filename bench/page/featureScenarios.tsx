// Work that only this library does in this form. It is measured to show how its cost grows.
import { createRoot } from 'react-dom/client'
import * as ours from 'xstate-async-hooks'
import { timed, usedHeap, type Figures } from './timing'
import { until } from './tree'

const LISTINGS = 10

const range = (length: number) => Array.from({ length }, (_, index) => index)

/** One write patches every second entry of a resource. */
export async function timeGroups(size: number): Promise<Figures> {
  const cache = ours.createCache({ maxEntries: size })
  const count = ours.createResource('count', async (_, id: number) => id)
  const even = count.where((id) => id % 2 === 0)
  for (const id of range(size)) cache.set(count(id), id)
  const negate = ours.createRequest(async () => {}, { cache, patches: (patch) => patch(even, (value) => -value) })
  await usedHeap()
  const patchGroup = await timed(negate.runAsync)

  let entries = cache.entries(count)
  await usedHeap()
  const listEntries = await timed(() => range(LISTINGS).forEach(() => (entries = cache.entries(count))))
  const isRight = ({ key: { args }, state }: (typeof entries)[number]) =>
    state.data === (args[0] % 2 ? args[0] : -args[0]) && !state.isOptimistic
  if (entries.length !== size || !entries.every(isRight)) throw new Error('The patch reached the wrong entries.')
  negate.dispose()
  cache.clear()
  return { patchGroup, listEntries }
}

/** Reads are under way, and a component counts them as their answers come, each in a task of its own. */
export async function timeRunRecords(size: number): Promise<Figures> {
  const cache = ours.createCache()
  const { port1, port2 } = new MessageChannel()
  const answers: (() => void)[] = []
  port1.onmessage = ({ data: id }) => answers[id]!()
  const load = (_: unknown, id: number) => new Promise<void>((answer) => (answers[id] = answer))
  const reads = range(size).map((id) => ours.createRead(load, [id], { cache }))

  let records = cache.runs()
  await usedHeap()
  const listRuns = await timed(() => range(LISTINGS).forEach(() => (records = cache.runs())))
  if (records.map(({ args }) => args[0]).join() !== range(size).join()) throw new Error('The wrong runs are listed.')

  const container = document.createElement('div')
  const root = createRoot(container)
  const Counter = () => ours.useIsFetching()
  root.render(
    <ours.AsyncProvider cache={cache}>
      <Counter />
    </ours.AsyncProvider>,
  )
  await until(() => container.textContent === String(size))
  await usedHeap()
  const countRuns = await timed(() => {
    for (const id of range(size)) port2.postMessage(id)
    return until(() => container.textContent === '0')
  })
  if (reads.some((read) => read.getState().status !== 'success')) throw new Error('A read has no answer.')
  for (const read of reads) read.dispose()
  root.unmount()
  port1.close()
  return { listRuns, countRuns }
}

/** Loads pages of 20 rows one after another, and then all of them again. */
export async function timePages(count: number): Promise<Figures> {
  const cache = ours.createCache()
  let version = 1
  const list = ours.createPagedResource(
    'list',
    async (_, page: number) => ({ page, version, rows: range(20).map((row) => ({ id: page * 20 + row })) }),
    { firstPage: 0, nextPage: ({ page }) => page + 1 },
  )
  const check = () => {
    const pages = cache.read(list())?.data ?? []
    const isRight = pages.every((each, index) => each.page === index && each.version === version)
    if (pages.length !== count || !isRight) throw new Error('The list holds the wrong pages.')
  }
  await usedHeap()
  const loadPages = await timed(() => cache.prefetch(list(), { pages: count }))
  check()
  version++
  await usedHeap()
  const reloadPages = await timed(() => cache.fetch(list()))
  check()
  cache.clear()
  return { loadPages, reloadPages }
}
