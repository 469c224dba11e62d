import { isDeepStrictEqual } from 'node:util'
import { KEYS, ServerError, type Data, type Key } from './Server'
import type { World } from './World'

function demand(isKept: unknown, complaint: () => string): asserts isKept {
  if (!isKept) throw new Error(complaint())
}

const inWords = (data: Data | undefined): string =>
  data ? `${data.user}'s ${data.key} with the changes [${data.changes}]` : 'no data'

/** What holds after every step. */
export function checkStep(world: World): void {
  const { model, state, wiring, fetches } = world
  for (const { key, data, isPreviousData } of wiring.commits) {
    if (data) checkOrigin(world, `A watcher of ${key} showed`, isPreviousData ? data.key : key, data)
  }
  for (const { key, data } of [...world.views, ...world.subscriptions]) {
    if (data) checkOrigin(world, `A watcher of ${key} still has`, data.key, data)
  }
  for (const { key, data } of fetches) if (data) checkOrigin(world, `A fetch of ${key} gave`, key, data)

  for (const { key, token } of world.loads) {
    const watchers = state.watchers.filter(({ keys }) => keys.includes(key))
    const isWanted = watchers.length || model.of[key].hasSuspended || fetches.some((fetch) => fetch.key === key)
    demand(isWanted, () => `A load of ${key} began for nobody.`)
    // A fetch, and a render that suspended, keep the token that they began with.
    if (watchers.every(({ hook }) => hook === 'useSuspenseResource')) continue
    demand(token === state.token, () => `A load of ${key} used the token ${token}, and its hook has ${state.token}.`)
  }

  const recorded = world.cache.runs({ kind: 'read' }).map(({ label, args }) => `${label} ${args[0]}`)
  for (const { key, write, signal } of world.server.open) {
    demand(write || signal.aborted || recorded.includes(key), () => `The load of ${key} has no run record.`)
  }

  for (const { key, error } of wiring.errors) {
    demand(error instanceof ServerError, () => `A render threw ${error}.`)
    const hasJustFailed = model.of[key].failure || world.loads.some((load) => load.key === key)
    demand(hasJustFailed, () => `A render threw an old failure of ${key}, and did not load it again.`)
  }
}

function checkOrigin({ model, user }: World, subject: string, key: Key, data: Data): void {
  demand(data.key === key, () => `${subject} ${inWords(data)}.`)
  if (model.wasHandedBack(data)) return
  demand(data.clears === model.clears, () => `${subject} data from before a clear: ${inWords(data)}.`)
  demand(data.user === user, () => `${subject} another user's data to ${user}: ${inWords(data)}.`)
}

/** What holds once the page is shown and online, and every request has had its answer. */
export function checkAtRest(world: World): void {
  const { model, state, wiring } = world
  demand(!world.server.open.length, () => 'Requests never stop.')
  demand(!world.cache.runs().length, () => 'A run record has outlived its request.')
  demand(!world.fetches.length, () => `A fetch of ${world.fetches[0].key} never settles.`)

  for (const key of KEYS) {
    const { data } = world.cache.read(world.keyOf(key)) ?? {}
    const views = world.views.filter((view) => view.key === key)
    const copies = [
      ...views.map((view) => (view.isPreviousData ? undefined : view.data)),
      ...world.subscriptions.filter((each) => each.key === key).map((each) => each.data),
    ]
    for (const copy of copies) {
      demand(isDeepStrictEqual(copy, data), () => `A watcher has ${inWords(copy)}, and the cache ${inWords(data)}.`)
    }
    for (const { status, isFetching, isOptimistic } of views) {
      demand(status === views[0].status, () => `Watchers of ${key} disagree: ${status} and ${views[0].status}.`)
      demand(!isFetching && !isOptimistic, () => `A watcher of ${key} waits for a request, and there is none.`)
    }

    if (model.of[key].mayStall) continue
    const watchers = state.watchers.filter(({ id, keys }) => keys.includes(key) && !wiring.caught.has(id))
    demand(watchers.length === views.length, () => `A watcher of ${key} stays suspended.`)
    if (views.length) checkCurrent(world, `At rest, a watcher of ${key} has`, key, data)
  }
}

/** Data that passes for fresh holds all that the cache was told of, and nothing that the server lacks. */
export function checkCurrent(world: World, subject: string, key: Key, data: Data | undefined): void {
  const truth = world.truth(key)
  demand(data, () => `${subject} no data.`)
  demand(data.clears === truth.clears, () => `${subject} data from before a clear: ${inWords(data)}.`)
  checkOrigin(world, subject, key, data)
  for (const change of world.model.of[key].known.keys()) {
    demand(data.changes.includes(change), () => `${subject} old data: ${inWords(data)}, without change ${change}.`)
  }
  for (const change of data.changes) {
    demand(truth.changes.includes(change), () => `${subject} change ${change}, whose write failed.`)
  }
}

/** The keys that must load within one interval from now. */
export function polledKeys({ model, state, wiring }: World): Key[] {
  return state.watchers
    .filter(({ id }) => wiring.views.has(id))
    .flatMap(({ keys, options }) => keys.filter((key) => options.poll || key.startsWith('feed')))
    .filter((key) => !model.of[key].mayStopPolling)
}

export function checkPolled({ server }: World, keys: Key[]): void {
  const loading = server.open.map(({ key }) => key)
  for (const key of keys) demand(loading.includes(key), () => `The polling of ${key} has stopped.`)
}
