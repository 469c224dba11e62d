import { expect, vi } from 'vitest'
import { createPagedResource, createResource } from 'xstate-async-hooks'
import {
  command,
  createWatcher,
  duration,
  flag,
  HOUR,
  index,
  key,
  keysFor,
  MINUTE,
  nameOf,
  oneOf,
  pick,
  seldom,
  show,
  suspends,
  watcher,
} from './command'
import { FAILURE_PAUSE } from './Model'
import { hydrateCommand } from './payloads'
import { readingCommands } from './readingCommands'
import { comeToRest } from './rest'
import { KEYS, withChange, type Key, type Reach } from './Server'
import { MAX_ENTRIES, MOMENT, POLL, type World } from './World'

const reach = oneOf<Reach[]>('key', 'key', 'selection', 'resource')
const keysIn = (key: Key, reach: Reach) =>
  KEYS.filter((each) => (reach === 'resource' ? each.startsWith(key.split(' ')[0]) : each === key))
const inWords = (key: Key, reach: Reach) =>
  ({ key, selection: `a selection of ${key}`, resource: `every ${key.split(' ')[0]}` })[reach]

/** Changes the records first, so that an invalidation that is lost always shows. */
function invalidate(world: World, key: Key, scope: Reach | 'all'): void {
  for (const each of scope === 'all' ? KEYS : keysIn(key, scope)) {
    world.server.change(each, world.user)
    world.model.invalidate(world.truth(each))
  }
  world.cache.invalidate(scope === 'all' ? undefined : world.groupOf(key, scope))
}

function clear(world: World, remaining = world.state.watchers): void {
  world.model.clear(remaining.some(suspends))
  world.cache.clear()
}

/** Does two things in one handler, in either order. */
function together(world: World, isReversed: boolean, ...parts: [words: string, work: () => void][]) {
  if (isReversed) parts.reverse()
  const words = `in one handler, ${parts.map(([words]) => words).join(', then ')}`
  return world.step(words, () => parts.forEach(([, work]) => work()))
}

const filler = createResource('filler', (_, id: number) => id)

/** Each page says whose it is, and the user is no part of the key. */
const list = createPagedResource('list', async (_, page: number, user: string) => ({ page, user }), {
  firstPage: 1,
  nextPage: (last) => last.page + 1,
  key: () => null,
  staleTime: MINUTE,
})

/** Every scenario may use these. */
export const basicCommands = {
  mount: command(5, { watcher }, (world, choices) => {
    const next = createWatcher(world, choices.watcher)
    return world.step(`mount ${nameOf(next)}`, () => show(world, next))
  }),

  answer: command(10, { index, outcome: oneOf('old', 'current') }, (world, { index, outcome }) => {
    const exchange = pick(world.server.open, index)
    if (!exchange) return
    const { key, write, signal } = exchange
    const load = `${signal.aborted ? 'an aborted' : 'the'} load of ${key} answers with`
    const words = `${load} the record as it ${outcome === 'old' ? 'was when asked for' : 'is now'}`
    return world.step(write ? `the write of change ${write.change} succeeds` : words, () =>
      world.answer(exchange, outcome),
    )
  }),

  rest: command(2, {}, comeToRest),
}

/** Each scenario uses some of these, so that the few that it has meet often. */
export const commands = {
  unmount: command(4, { index, invalidates: seldom, flag }, (world, { index, invalidates, flag }) => {
    const gone = pick(world.state.watchers, index)
    if (!gone) return
    const [words, [key]] = [`unmount watcher ${gone.id}`, gone.keys]
    const unmount = () => world.render({ watchers: world.state.watchers.filter((each) => each !== gone) })
    if (!invalidates) return world.step(words, unmount)
    return together(
      world,
      flag,
      [words, unmount],
      [`change and invalidate ${key}`, () => invalidate(world, key, 'key')],
    )
  }),

  newArgs: command(3, { index, watcher }, (world, { index, watcher }) => {
    const last = pick(world.state.watchers, index)
    if (!last || world.wiring.caught.has(last.id)) return
    const keys = keysFor(last.hook, watcher.keys)
    return world.step(`watcher ${last.id} turns to ${keys.join(' and ')}`, () => show(world, { ...last, keys }))
  }),

  newToken: command(2, { invalidates: flag, flag }, (world, { invalidates, flag }) => {
    const token = `${world.user}#${world.nextId()}`
    const [words, renew] = [`renew the token as ${token}`, () => world.render({ token })]
    if (!invalidates) return world.step(words, renew)
    return together(world, flag, [words, renew], ['change and invalidate all', () => invalidate(world, KEYS[0], 'all')])
  }),

  newUser: command(2, { flag }, (world, { flag }) => {
    const token = `${world.user === 'Ada' ? 'Bob' : 'Ada'}#${world.nextId()}`
    return together(world, flag, [`sign in as ${token}`, () => world.render({ token })], ['clear', () => clear(world)])
  }),

  signOut: command(1, { flag }, (world, { flag }) =>
    together(world, flag, ['unmount all', () => world.render({ watchers: [] })], ['clear', () => clear(world, [])]),
  ),

  reset: command(2, { flag }, (world, { flag }) => {
    const token = `${world.user === 'Ada' ? 'Bob' : 'Ada'}#${world.nextId()}`
    const reset = () => {
      world.model.clear(world.state.watchers.some(suspends))
      world.cache.reset()
      const writes = world.server.open.filter(({ write }) => write)
      expect(writes.filter(({ signal }) => !signal.aborted)).toEqual([])
      expect(world.cache.runs({ kind: 'write' })).toEqual([])
      world.server.open = world.server.open.filter(({ write }) => !write)
    }
    return together(world, flag, [`sign in as ${token}`, () => world.render({ token })], ['reset', reset])
  }),

  cancelRun: command(2, { index }, (world, { index }) => {
    const run = pick([...world.cache.runs({ kind: 'read' })], index)
    if (!run) return
    const key = `${run.label} ${run.args[0]}` as Key
    return world.step(`cancel the run record of ${key}`, () => {
      world.model.of[key].isCancelled = true
      run.cancel()
    })
  }),

  clear: command(1, {}, (world) => world.step('clear', () => clear(world))),

  subscribe: command(2, { key }, (world, { key }) => {
    const { cache, subscriptions } = world
    const last = subscriptions.find((each) => each.key === key)
    return world.step(`${last ? 'unsubscribe from' : 'subscribe to'} ${key}`, () => {
      if (last) return subscriptions.splice(subscriptions.indexOf(last), 1)[0].stop()
      const stop = cache.subscribe(world.keyOf(key), ({ data }) => (subscription.data = data))
      const subscription = { key, stop, data: cache.read(world.keyOf(key))?.data }
      subscriptions.push(subscription)
    })
  }),

  fetch: command(3, { key, method: oneOf('fetch', 'prefetch') }, (world, { key, method }) =>
    world.step(`${method} ${key}`, () => world.fetch(key, method)),
  ),

  fail: command(4, { index }, (world, { index }) => {
    const exchange = pick(world.server.open, index)
    if (!exchange) return
    const { key, write, signal } = exchange
    const load = `${signal.aborted ? 'an aborted' : 'the'} load of ${key}`
    return world.step(`${write ? `the write of change ${write.change}` : load} fails`, () =>
      world.answer(exchange, 'failure'),
    )
  }),

  change: command(2, { key }, (world, { key }) =>
    world.step(`change ${key} on the server alone`, () => world.server.change(key, world.user)),
  ),

  setValue: command(2, { key }, (world, { key }) =>
    world.step(`change ${key}, and set it to the server's value`, () => {
      world.server.change(key, world.user)
      world.model.learn(key, world.truth(key).changes)
      world.cache.set(world.keyOf(key), world.truth(key))
    }),
  ),

  setByUpdater: command(3, { key }, (world, { key }) => {
    if (!world.cache.read(world.keyOf(key))?.data) return
    return world.step(`change ${key}, and set that one change with an updater`, () => {
      const change = world.server.change(key, world.user)
      world.model.learn(key, [change])
      world.cache.set(world.keyOf(key), (data) => withChange(data, change))
    })
  }),

  setAndThrow: command(2, { key }, (world, { key }) =>
    world.step(`set ${key} with an updater that throws`, () =>
      world.cache.set(world.keyOf(key), () => {
        throw new Error('The updater failed.')
      }),
    ),
  ),

  invalidate: command(
    4,
    { key, scope: oneOf<(Reach | 'all')[]>('key', 'selection', 'resource', 'all') },
    (world, { key, scope }) => {
      const target = scope === 'all' ? scope : inWords(key, scope)
      return world.step(`change and invalidate ${target}`, () => invalidate(world, key, scope))
    },
  ),

  cancel: command(2, { key, reach }, (world, { key, reach }) =>
    world.step(`cache.cancel ${inWords(key, reach)}`, () => {
      for (const each of keysIn(key, reach)) world.model.cancel(each, 'cache')
      world.cache.cancel(world.groupOf(key, reach))
    }),
  ),

  remove: command(3, { key, reach }, (world, { key, reach }) =>
    world.step(`change and remove ${inWords(key, reach)}`, () => {
      const keys = keysIn(key, reach)
      for (const each of keys) world.model.learn(each, [world.server.change(each, world.user)])
      world.cache.remove(world.groupOf(key, reach))
      for (const each of keys) expect(world.cache.read(world.keyOf(each))?.data).toBeUndefined()
    }),
  ),

  entries: command(1, { key, reach }, (world, { key, reach }) =>
    world.step(`list the entries of ${inWords(key, reach)}`, () => {
      const keys = keysIn(key, reach)
      const listed = world.cache.entries(world.groupOf(key, reach)).map(({ key }) => `${key.name} ${key.args[0]}`)
      const watched = world.views.map((view) => view.key).filter((each) => keys.includes(each))
      expect(keys).toEqual(expect.arrayContaining(listed))
      expect(listed).toEqual(expect.arrayContaining(watched))
    }),
  ),

  hookAction: command(2, { index, action: oneOf('reload', 'cancel') }, (world, { index, action }) => {
    const view = pick(world.views, index)
    if (!view) return
    return world.step(`a watcher of ${view.key} calls its own ${action}()`, () => {
      world.model[action](view.key, 'hook')
      view[action]()
    })
  }),

  write: command(4, { key, reach, invalidates: seldom }, (world, { key, reach, invalidates }) => {
    const change = world.server.nextChange()
    const write = { key, reach, change, invalidates, token: world.state.token, clears: world.model.clears }
    const words = `write change ${change}, which patches ${invalidates ? 'and invalidates ' : ''}${key}, through a ${reach}`
    return world.step(words, () => world.wiring.write!(write))
  }),

  evict: command(3, { isCrowded: flag }, (world, { isCrowded }) => {
    if (!isCrowded) return world.step('6 min pass, which evicts what is unused', undefined, 6 * MINUTE)
    return world.step('other entries crowd out what is unused', () => {
      for (let id = 0; id < MAX_ENTRIES; id++) world.cache.set(filler(id), id)
    })
  }),

  prefetchPages: command(2, { pages: oneOf(1, 2, 3) }, async (world, { pages }) => {
    const key = list(world.user)
    let loaded: unknown[] = []
    await world.step(`prefetch ${pages} pages of a list`, async () => {
      await world.cache.prefetch(key, { pages })
      loaded = world.cache.read(key)?.data ?? []
    })
    const length = Math.max(pages, loaded.length)
    expect(loaded).toEqual(Array.from({ length }, (_, index) => ({ page: index + 1, user: world.user })))
  }),

  hydrate: hydrateCommand,

  ...readingCommands,

  fillStorage: command(2, { quota: oneOf(0, 250, Infinity) }, (world, { quota }) => {
    const room = { 0: 'is full', 250: 'has room for one entry', Infinity: 'has room again' }[quota]
    return world.step(`the storage ${room}`, () => (world.storage.quota = quota))
  }),

  // A page that closes at once, without being hidden, may lose its last changes. So this one does not.
  reopen: command(3, { isHidden: flag, isSlow: seldom }, async (world, { isHidden, isSlow }) => {
    await world.step(undefined, () => world.releaseStorage?.())
    const words = `${isHidden ? 'hide the page' : 'wait a moment'}, close it and open it again`
    const hides = isHidden && document.visibilityState !== 'hidden'
    await world.step(words, () => hides && world.setVisible(false), hides ? 0 : MOMENT)
    await world.close()
    world.model.reopen()
    if (isSlow) world.releaseStorage = world.storage.hold()
    world.open()
    await world.step(isSlow ? 'an async storage does not answer until all comes to rest' : undefined)
  }),

  hide: command(2, {}, (world) => {
    const isHidden = document.visibilityState === 'hidden'
    return world.step(`${isHidden ? 'show' : 'hide'} the page`, () => world.setVisible(isHidden))
  }),

  goOffline: command(2, {}, (world) => {
    const { onLine } = navigator
    return world.step(`go ${onLine ? 'offline' : 'online'}`, () => world.setOnline(!onLine))
  }),

  wait: command(3, { ms: oneOf(MOMENT, FAILURE_PAUSE + MOMENT, POLL, 2 * MINUTE) }, (world, { ms }) =>
    world.step(`${duration(ms)} pass`, undefined, ms),
  ),

  jumpClock: command(2, { ms: oneOf(2 * MINUTE, -2 * MINUTE, HOUR, -HOUR) }, (world, { ms }) =>
    world.step(`the browser's clock jumps ${duration(ms)} ${ms > 0 ? 'ahead' : 'back'}`, () => {
      world.model.jumps++
      world.clockError += ms
      vi.setSystemTime(Date.now() + ms)
    }),
  ),
}
