import { command, createWatcher, key, nameOf, show, watcher } from './command'
import { comeToRest } from './rest'
import { checkCurrent } from './rules'
import type { Key } from './Server'
import type { World } from './World'

/** Shorter than the moment that coming to rest waits for. */
const DEBOUNCE = 300

function startWatching(world: World, key: Key, load: boolean): World['subscriptions'][number] {
  const subscription = { key, data: undefined, stop() {} }
  subscription.stop = world.cache.watch(world.keyOf(key), ({ data }) => (subscription.data = data), { load })
  world.subscriptions.push(subscription)
  return subscription
}

export const readingCommands = {
  ensure: command(3, { key }, (world, { key }) =>
    world.step(`ensure ${key}`, () => {
      // Its load goes on after it has answered, as that of a render that suspended does.
      world.model.of[key].hasSuspended = true
      world.fetch(key, 'ensure')
    }),
  ),

  follow: command(2, { key }, (world, { key }) =>
    world.step(`watch ${key} with load: false`, () => startWatching(world, key, false)),
  ),

  // Such a watcher keeps its token, so it is stopped before the user can change.
  watch: command(2, { key }, async (world, { key }) => {
    const { model, subscriptions } = world
    await world.step(`watch ${key} without React, until all is at rest`, () => {
      model.of[key].hasSuspended = true
      model.watch(key, { polls: false, suspends: false })
      startWatching(world, key, true)
    })
    await comeToRest(world)
    const { data, stop } = subscriptions.splice(-1)[0]
    if (!model.of[key].mayStall) checkCurrent(world, `At rest, cache.watch of ${key} has`, key, data)
    await world.step(undefined, stop)
  }),

  mountDebounced: command(4, { watcher }, (world, choices) => {
    const hook = choices.watcher.hook === 'useResources' ? 'useResources' : 'useResource'
    const next = createWatcher(world, { ...choices.watcher, hook })
    Object.assign(next.options, { debounce: DEBOUNCE, placeholderData: 'placeholder' })
    return world.step(`mount ${nameOf(next)}`, () => show(world, next))
  }),
}
