import fc from 'fast-check'
import type { Watcher } from './Page'
import { KEYS, type Key } from './Server'
import { POLL, type World } from './World'

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE

/**
 * A command has a weight, the choices that are drawn for it, and a function that plays it. That tells the model and
 * the cache inside `world.step`, or does nothing if the command has no meaning just now.
 */
export function command<Choices>(
  weight: number,
  choices: { [Name in keyof Choices]: fc.Arbitrary<Choices[Name]> },
  play: (world: World, choices: Choices) => Promise<void> | undefined,
) {
  return { weight, choices, play }
}

export const oneOf = fc.constantFrom
export const flag = fc.boolean()
export const seldom = oneOf(false, false, false, true)
export const index = fc.nat(5)
// Faults need several steps to meet on one key.
export const key = oneOf<Key[]>('note 1', 'note 1', 'note 1', ...KEYS)
export const watcher = fc.record({
  hook: oneOf<Watcher['hook'][]>('useResource', 'useSuspenseResource', 'useResources'),
  keys: fc.uniqueArray(key, { minLength: 1, maxLength: 2 }),
  polls: seldom,
  acceptsStale: seldom,
  keepsPrevious: seldom,
})
type WatcherChoices = typeof watcher extends fc.Arbitrary<infer Choices> ? Choices : never

/** Counts from the newest. */
export const pick = <Item>(items: Item[], index: number): Item | undefined => items.at(-1 - (index % items.length))
export const duration = (ms: number) =>
  Math.abs(ms) < MINUTE ? `${Math.abs(ms) / 1000} s` : `${Math.abs(ms) / MINUTE} min`
export const nameOf = ({ id, hook, keys, options }: Watcher) =>
  `watcher ${id}, ${hook}(${[keys.join(' and '), ...Object.entries(options).map((each) => each.join(': '))].join(', ')})`
export const keysFor = (hook: Watcher['hook'], keys: Key[]) => (hook === 'useResources' ? keys : keys.slice(0, 1))
export const suspends = ({ hook }: Watcher) => hook === 'useSuspenseResource'

export function createWatcher(
  world: World,
  { hook, keys, polls, acceptsStale, keepsPrevious }: WatcherChoices,
): Watcher {
  const options = {
    ...(polls && { poll: POLL }),
    ...(acceptsStale && { reloadOnMount: false }),
    ...(keepsPrevious && hook === 'useResource' && { keepPreviousData: true }),
  }
  return { id: world.nextId(), hook, keys: keysFor(hook, keys), options }
}

/** Mounts a watcher, or gives one new keys. */
export function show(world: World, next: Watcher): void {
  const { model, state } = world
  const last = state.watchers.find(({ id }) => id === next.id)
  for (const key of next.keys) {
    // A hook that has suspended on one key may never have left the key that it comes back to.
    const isNew = !last || !(last.keys.includes(key) || suspends(last))
    if (isNew) model.watch(key, { polls: !!next.options.poll, suspends: suspends(next) })
    model.of[key].hasSuspended ||= suspends(next)
  }
  world.render({
    watchers: last ? state.watchers.map((each) => (each === last ? next : each)) : [...state.watchers, next],
  })
}
