import type { ScenarioName } from './page/main'

/** One line of the report. `target` is the most that ours may cost, as a multiple of the best peer. */
export interface Row {
  scenario: ScenarioName
  figure: string
  title: string
  target?: number
}

export const rows: Row[] = [
  { scenario: 'reads', figure: 'mount', title: 'mount reads until all show data, ms', target: 1 },
  { scenario: 'reads', figure: 'rerender', title: 're-render their parent, ms', target: 0.4 },
  { scenario: 'reads', figure: 'heap', title: 'heap of the mounted sites, kB', target: 1.4 },
  { scenario: 'writes', figure: 'writes', title: 'mount writes that are never called, ms', target: 1 },
  { scenario: 'manyKeys', figure: 'manyKeys', title: 'mount watchers, each on its own key, ms', target: 1 },
  { scenario: 'oneKey', figure: 'oneKey', title: 'mount watchers, all on one key, ms', target: 1 },
  { scenario: 'runs', figure: 'runs', title: 'runs on one reused write, ms', target: 2 },
  { scenario: 'polls', figure: 'pollRenders', title: 'renders per poll of equal data' },
  { scenario: 'entries', figure: 'readKey', title: '2,000 reads of one cached key, ms' },
  { scenario: 'entries', figure: 'setKey', title: '2,000 sets of one cached key, ms' },
  { scenario: 'entries', figure: 'invalidateKey', title: '2,000 invalidations of one cached key, ms' },
  { scenario: 'edits', figure: 'edits', title: '200 overlapping optimistic edits of 10,000 rows, ms', target: 1 },
  { scenario: 'reload', figure: 'reload', title: 'one reload of 5 MB of nearly equal data, ms', target: 0.6 },
  { scenario: 'transfer', figure: 'setKeys', title: 'set new keys, ms', target: 1 },
  { scenario: 'transfer', figure: 'dehydrate', title: 'dehydrate entries to text, ms', target: 3 },
  { scenario: 'transfer', figure: 'hydrate', title: 'hydrate entries from text, ms', target: 1.2 },
  {
    scenario: 'staggered',
    figure: 'staggered',
    title: 'mount reads whose answers come in separate tasks, ms',
    target: 1.2,
  },
  { scenario: 'once', figure: 'once', title: "3,000 different calls under `concurrency: 'once'`, ms" },
]

/** These are large as they are, so their growth is measured from a tenth of their size. */
export const largeScenarios: ScenarioName[] = ['edits', 'reload', 'once']
