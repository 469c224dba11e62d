import { describe, expect, it } from 'vitest'
import { muteErrors, setUpCache } from './setUpCache'

describe('watchers that poll one key', () => {
  async function watchWith(...polls: any[]) {
    const parts = setUpCache()
    const key = parts.user(1)
    for (const poll of polls) parts.cache.watch(key, undefined, { poll })
    const startedAt = parts.environment.now()
    await parts.task.calls[0].resolve('Ada')
    const { phase, nextRunAt } = parts.cache.read(key)
    return [phase, nextRunAt && nextRunAt - startedAt]
  }

  it('wait as long as the function that asks for least', async () => {
    expect(await watchWith(900, ({ data }) => data.length * 100)).toEqual(['scheduled', 300])
  })

  it('go on while one of them wants to', async () => {
    expect(await watchWith(() => false, 900, false)).toEqual(['scheduled', 900])
  })

  it('stop when all of them say so', async () => {
    expect(
      await watchWith(
        () => false,
        () => 0,
      ),
    ).toEqual(['none', undefined])
  })

  it('report a function that gives no duration, by the name of the option, and go on without it', async () => {
    const errors = muteErrors()
    expect(await watchWith(() => -1, 900)).toEqual(['scheduled', 900])
    const [what, error] = errors.mock.calls[0]
    expect([what, error.message]).toEqual([
      '[xstate-async-hooks] poll threw:',
      '"poll" must be a number of 0 or more, but got -1.',
    ])
  })
})
