import { checkAtRest, checkCurrent, checkPolled, polledKeys } from './rules'
import { KEYS } from './Server'
import { MOMENT, POLL, type World } from './World'

const MAX_ANSWERS = 200

/** Answers every request, and those that follow from it. */
async function answerAll(world: World): Promise<void> {
  const { server } = world
  for (let count = 0; server.open.length && count < MAX_ANSWERS; count++) {
    await world.step(undefined, () => world.answer(server.open[0], 'old'))
  }
}

export async function comeToRest(world: World): Promise<void> {
  await world.step('all comes to rest', () => {
    world.releaseStorage?.()
    world.setOnline(true)
    world.setVisible(true)
  })
  await answerAll(world)
  await world.step(undefined, undefined, MOMENT)
  await answerAll(world)
  checkAtRest(world)
}

/** How every scenario ends. */
export async function finish(world: World): Promise<void> {
  await comeToRest(world)

  const polled = polledKeys(world)
  if (polled.length) {
    await world.step('one interval of polling passes', undefined, POLL)
    checkPolled(world, polled)
    await answerAll(world)
  }

  // This shows what the cache holds for fresh where nobody is watching.
  const fetches = []
  await world.step('fetch every key', () => fetches.push(...KEYS.map((key) => world.fetch(key, 'fetch'))))
  await answerAll(world)
  for (const { key, data } of fetches) checkCurrent(world, `A fetch of ${key} gave`, key, data)
}
