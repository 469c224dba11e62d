import type { ScenarioName } from './page/main'

/** One line of the report. `target` is the most that ours may cost, as a multiple of the best peer. */
export interface Row {
  scenario: ScenarioName
  figure: string
  title: string
  target?: number
}

export const rows: Row[] = [
  { scenario: 'reads', figure: 'mount', title: 'mount reads until all show data, ms', target: 1.3 },
  { scenario: 'reads', figure: 'rerender', title: 're-render their parent, ms', target: 0.35 },
  { scenario: 'reads', figure: 'heap', title: 'heap of the mounted sites, kB', target: 1.3 },
  { scenario: 'writes', figure: 'writes', title: 'mount writes that are never called, ms', target: 1.2 },
  { scenario: 'manyKeys', figure: 'manyKeys', title: 'mount watchers, each on its own key, ms', target: 1.2 },
  { scenario: 'oneKey', figure: 'oneKey', title: 'mount watchers, all on one key, ms', target: 1 },
  { scenario: 'runs', figure: 'runs', title: 'runs on one reused write, ms', target: 2.5 },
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
  { scenario: 'groups', figure: 'patchGroup', title: 'patch half of the entries as a group, and confirm it, ms' },
  { scenario: 'groups', figure: 'listEntries', title: 'list the entries ten times, ms' },
  { scenario: 'records', figure: 'listRuns', title: 'list the runs under way ten times, ms' },
  { scenario: 'records', figure: 'countRuns', title: 'end runs in separate tasks under `useIsFetching`, ms' },
  { scenario: 'pages', figure: 'loadPages', title: 'load 200 pages one by one, ms' },
  { scenario: 'pages', figure: 'reloadPages', title: 'reload 200 pages, ms' },
]

/** These are large as they are, so their growth is measured from a tenth of their size. */
export const largeScenarios: ScenarioName[] = ['edits', 'reload', 'once', 'pages']

/** No peer takes part in these. */
export const soloScenarios: ScenarioName[] = ['entries', 'once', 'groups', 'records', 'pages']

/** The last release has nothing for these. */
export const newScenarios: ScenarioName[] = ['groups', 'records', 'pages']

/** The rows that `--only` names, by their figure or their scenario. */
export function rowsNamed(list: string): Row[] {
  const namesOf = ({ figure, scenario }: Row) => [figure, scenario]
  const names = [...new Set(rows.flatMap(namesOf))]
  const chosen = list.split(',')
  if (chosen.some((name) => !names.includes(name))) throw new Error(`--only takes any of ${names.join(',')}.`)
  return rows.filter((row) => namesOf(row).some((name) => chosen.includes(name)))
}
