// Mounts, runs and unmounts a component over and over against a flaky server on loopback. It fails if the heap grows,
// if a write is applied twice, or if one ends unheard. Usage: npm run soak -- --cycles 100000
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { parseArgs } from 'node:util'
import { JSDOM } from 'jsdom'

const { values: flags } = parseArgs({ options: { cycles: { type: 'string', default: '100000' } } })
const CYCLES = Number(flags.cycles)
const BATCHES = 10
const AT_ONCE = 50
/** A leak of one actor in a hundred cycles would be above this. */
const MAX_BYTES_PER_CYCLE = 20

if (!Number.isInteger(CYCLES / BATCHES) || CYCLES <= 0) throw new Error(`--cycles must be a multiple of ${BATCHES}.`)

process.env.NODE_ENV = 'production'
const { window } = new JSDOM()
Object.assign(globalThis, { window, document: window.document })
globalThis.navigator ??= window.navigator
const { cycle } = await import('./soak/cycle')

const server = fork(new URL('soak/server.ts', import.meta.url))
process.on('exit', () => server.kill())
const [url] = (await once(server, 'message')) as [string]

async function settledHeap(): Promise<number> {
  // Long enough for idle connections to close, and for finalizers to run.
  for (const wait of [5000, 100, 100]) {
    await new Promise((resolve) => setTimeout(resolve, wait))
    gc!()
  }
  return process.memoryUsage().heapUsed
}

const successes = new Uint8Array(CYCLES)
const errors = new Uint8Array(CYCLES)
const heaps: number[] = []
let next = 0
for (let batch = 1; batch <= BATCHES; batch++) {
  const work = async () => {
    while (next < (CYCLES / BATCHES) * batch) {
      const id = next++
      await cycle(url, id, (isSuccess) => (isSuccess ? successes : errors)[id]!++)
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  heaps.push(await settledHeap())
  console.log(`${next} cycles: ${(heaps.at(-1)! / 1e6).toFixed(2)} MB`)
}

server.send('report')
const [{ items, faults }] = (await once(server, 'message')) as [{ items: string[]; faults: object }]
const applied = new Uint8Array(CYCLES)
for (const item of items) if (/^\d+$/.test(item)) applied[Number(item)]!++

const count = (matches: (id: number) => unknown) => applied.filter((_, id) => matches(id)).length
// The first batches warm up the compiler and fill the cache.
const growth = (heaps.at(-1)! - heaps[1]!) / (CYCLES * (1 - 2 / BATCHES))
const wrong = {
  'applied more than once': count((id) => applied[id]! > 1),
  'succeeded but not applied': count((id) => successes[id] && !applied[id]),
  'not heard of exactly once': count((id) => successes[id]! + errors[id]! !== 1),
}
console.log('Faults of the server:', faults)
console.log('Writes:', { succeeded: count((id) => successes[id]), failed: count((id) => errors[id]), ...wrong })
console.log(`The heap grew by ${growth.toFixed(1)} bytes a cycle after the first fifth.`)
process.exit(growth > MAX_BYTES_PER_CYCLE || Object.values(wrong).some(Boolean) ? 1 : 0)
