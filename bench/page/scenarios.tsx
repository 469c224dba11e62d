import { createCache, createRequest, createResource } from 'xstate-async-hooks'
import { timeEdits, timeReload, timeTransfer } from './cacheScenarios'
import { timeGroups, timePages, timeRunRecords } from './featureScenarios'
import { libraries, load, server, type Item, type Library } from './libraries'
import { timed, usedHeap, type Figures } from './timing'
import { createTree, until, type Tree } from './tree'

type Scenario = (library: Library, size: number) => Promise<Figures> | undefined

/** Mounts sites that each show one item, and times that until all of them do. */
async function mountReads(library: Library, size: number, useItem: (id: number) => Item | undefined, keys = size) {
  const hasData = new Uint8Array(size)
  const counts = { waiting: size, renders: 0 }
  function Site({ index }: { index: number }) {
    const item = useItem(index % keys)
    counts.renders++
    if (item && !hasData[index]) counts.waiting -= hasData[index] = 1
    return <p>{item?.name}</p>
  }
  const heapBefore = await usedHeap()
  const tree = createTree(library, Site, size)
  const time = await timed(() => (tree.render(), until(() => !counts.waiting)))
  const heap = (await usedHeap()) - heapBefore
  tree.check((index) => `item ${index % keys}`)
  return { tree, time, heap, counts }
}

function closing(tree: Tree, figures: Figures): Figures {
  tree.close()
  return figures
}

const RERENDERS = 5
const POLLS = 3

export const scenarios = {
  async reads(library, size) {
    const { tree, time, heap, counts } = await mountReads(library, size, library.useRead)
    counts.renders = 0
    const rerender = await timed(() => Array.from({ length: RERENDERS }, tree.render))
    if (counts.renders < RERENDERS * size) throw new Error('The sites did not render again.')
    tree.check((index) => `item ${index}`)
    tree.close()
    await new Promise((resolve) => setTimeout(resolve, library.lingers))
    return { mount: time, rerender: rerender / RERENDERS, heap: heap / 1000 }
  },

  async writes(library, size) {
    function Site({ index }: { index: number }) {
      const [isPending, start] = library.useWrite(index)
      return <p onClick={start}>{isPending ? 'saving' : 'ready'}</p>
    }
    await usedHeap()
    const tree = createTree(library, Site, size)
    const writes = await timed(() => (tree.render(), until(() => true)))
    tree.check(() => 'ready')
    return closing(tree, { writes })
  },

  manyKeys: (library, size) =>
    library.useShared &&
    mountReads(library, size, library.useShared).then(({ tree, time }) => closing(tree, { manyKeys: time })),

  oneKey: (library, size) =>
    library.useShared &&
    mountReads(library, size, library.useShared, 1).then(({ tree, time }) => closing(tree, { oneKey: time })),

  runs: (library, size) => library.createWrite && timeRuns(library.createWrite(), size),

  polls: (library, size) => library.usePoll && countPollRenders(library, size),

  entries: (library, size) => (library === libraries.ours ? timeOneKey(size) : undefined),

  edits: (library, size) => library.openCache && timeEdits(library.openCache, size / 5),

  reload: (library, size) => library.openCache && timeReload(library.openCache, size * 25),

  transfer: (library, size) => library.openCache && timeTransfer(library.openCache, size),

  staggered: (library, size) =>
    library === libraries.ours || library === libraries.ahooks ? timeSeparateAnswers(library, size) : undefined,

  once: (library, size) => (library === libraries.ours ? timeOnce(size * 3) : undefined),

  groups: (library, size) => (library === libraries.ours ? timeGroups(size) : undefined),

  records: (library, size) => (library === libraries.ours ? timeRunRecords(size) : undefined),

  pages: (library, size) => (library === libraries.ours ? timePages(size / 5) : undefined),
} satisfies Record<string, Scenario>

/** Each answer is a message of its own, as responses from a network are. */
async function timeSeparateAnswers(library: Library, size: number): Promise<Figures> {
  const { port1, port2 } = new MessageChannel()
  const answers: (() => void)[] = []
  port1.onmessage = ({ data: index }) => answers[index]!()
  server.wait = () => new Promise((answer) => port2.postMessage(answers.push(answer) - 1))
  const { tree, time } = await mountReads(library, size, library.useRead)
  server.wait = undefined
  port1.close()
  if (answers.length !== size) throw new Error(`${size} reads made ${answers.length} requests.`)
  return closing(tree, { staggered: time })
}

async function timeOnce(count: number): Promise<Figures> {
  const { runAsync, dispose } = createRequest((_, id: number) => load(id), { concurrency: 'once' })
  let items: Item[] = []
  server.calls = 0
  await usedHeap()
  const once = await timed(
    async () => (items = await Promise.all(Array.from({ length: count }, (_, id) => runAsync(id)))),
  )
  if (items.some((item, id) => item.id !== id)) throw new Error('A call gave the wrong item.')
  await runAsync(0)
  if (server.calls !== count) throw new Error(`${count} different calls made ${server.calls} requests.`)
  dispose()
  return { once }
}

async function timeRuns(write: (id: number) => Promise<Item>, size: number): Promise<Figures> {
  await usedHeap()
  const runs = await timed(async () => {
    for (let id = 0; id < size; id++) if ((await write(id)).id !== id) throw new Error('A run gave the wrong item.')
  })
  return { runs }
}

async function countPollRenders(library: Library, size: number): Promise<Figures> {
  const sites = size / 100
  const { tree, counts } = await mountReads(library, sites, function usePolled(id) {
    return library.usePoll!(id, 20)
  })
  counts.renders = server.calls = 0
  await until(() => server.calls >= POLLS * sites)
  return closing(tree, { pollRenders: counts.renders / server.calls })
}

const OPERATIONS = 2000

/** Reads, sets and invalidates one key, in a cache of `size` entries that each have a subscriber. */
async function timeOneKey(size: number): Promise<Figures> {
  const entry = createResource('entry', (_, id: number) => id)
  const cache = createCache({ maxEntries: size })
  const notified = new Set<number>()
  for (let id = 0; id < size; id++) {
    cache.set(entry(id), id)
    cache.subscribe(entry(id), () => notified.add(id))
  }
  await usedHeap()
  const repeat = (operation: (turn: number) => unknown) =>
    timed(() => Array.from({ length: OPERATIONS }, (_, turn) => operation(turn)))
  const figures = {
    readKey: await repeat(() => cache.read(entry(7))),
    setKey: await repeat((turn) => cache.set(entry(7), turn)),
    invalidateKey: await repeat(() => cache.invalidate(entry(7))),
  }
  if (cache.read(entry(7))?.data !== OPERATIONS - 1) throw new Error('The key holds the wrong data.')
  if ([...notified].join() !== '7') throw new Error('The subscribers of other keys were told.')
  cache.clear()
  return figures
}
