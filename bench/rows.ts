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
]
