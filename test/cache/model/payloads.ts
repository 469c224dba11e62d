import { startTransition } from 'react'
import { createCache, dehydrate, hydrate } from 'xstate-async-hooks'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import {
  command,
  createWatcher,
  duration,
  HOUR,
  index,
  key,
  MINUTE,
  nameOf,
  oneOf,
  pick,
  show,
  watcher,
} from './command'
import type { Key } from './Server'
import type { World } from './World'

function makePayload(world: World, key: Key, skew: number): Promise<void> {
  const time = Date.now() - world.clockError + skew
  const cache = createCache({ environment: createTestEnvironment({ now: time }) })
  const [name, data] = [`payload ${world.payloads.length + 1}`, world.truth(key)]
  cache.set(world.keyOf(key), data)
  world.payloads.push({ name, text: dehydrate(cache), data, time })
  const clock = skew ? `${duration(skew)} ${skew > 0 ? 'ahead' : 'behind'}` : 'right'
  return world.step(`a server whose clock is ${clock} makes ${name}, of ${key}`)
}

const way = oneOf('make', 'make', 'function', 'beside', 'around', 'discarded')
const skew = oneOf(0, 0, 2000, -2000, 2 * MINUTE, -2 * MINUTE, HOUR, -HOUR)

/** Makes a payload, or gives the cache one that was made at any earlier time. */
export const hydrateCommand = command(9, { way, key, skew, index, watcher }, async (world, { way, ...choices }) => {
  if (way === 'make') return makePayload(world, choices.key, choices.skew)
  const { model, state } = world
  const payload = pick(world.payloads, choices.index)
  if (!payload || model.isDeceivedBy(payload)) return
  const { name, text, data } = payload
  const isShown = world.views.some((view) => view.key === data.key && view.data && !view.isPreviousData)
  const meetsData = isShown && !world.server.open.some(({ key }) => key === data.key)
  model.hydrate(payload, way === 'beside' || way === 'around' ? 'component' : way, meetsData)

  switch (way) {
    case 'function':
      return world.step(`hydrate ${name}`, () => hydrate(world.cache, text))
    case 'beside':
      return world.step(`mount a <Hydrate> of ${name}`, () => world.render({ payload: { id: world.nextId(), text } }))
    case 'around': {
      const next = { ...createWatcher(world, { ...choices.watcher, keys: [data.key] }), text }
      return world.step(`mount a <Hydrate> of ${name} around ${nameOf(next)}`, () => show(world, next))
    }
    case 'discarded':
      await world.step(`a transition renders a <Hydrate> of ${name}, and is abandoned`, () =>
        startTransition(() => world.render({ payload: { id: world.nextId(), text, hangs: true } })),
      )
      return world.step(undefined, () => world.render({ payload: state.payload }))
  }
})
