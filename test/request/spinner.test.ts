import { describe, expect, it } from 'vitest'
import { boom, bothKinds, loadedRead, read, write } from './harness'

describe.each(bothKinds)('isLoading on %s', (_, start) => {
  // prettier-ignore
  it.each([
    [{}, 50, [[true, 0], [false, 50]]],
    [{ loadingDelay: 100 }, 99, [[false, 0]]],
    [{ loadingDelay: 100 }, 150, [[false, 0], [true, 100], [false, 150]]],
    [{ minLoading: 100 }, 10, [[true, 0], [false, 100]]],
    [{ minLoading: 100 }, 150, [[true, 0], [false, 150]]],
    [{ loadingDelay: 100, minLoading: 200 }, 50, [[false, 0]]],
    [{ loadingDelay: 100, minLoading: 200 }, 101, [[false, 0], [true, 100], [false, 300]]],
  ])('with %j and a task of %i ms is %j', async (options, duration, expected) => {
    const { request, calls, state, advance, environment } = start(options)
    const changes = [[state().isLoading, 0]]
    request.subscribe(({ isLoading }) => isLoading !== changes.at(-1)[0] && changes.push([isLoading, environment.now()]))
    await advance(duration)
    await calls[0].resolve('a')
    expect(state()).toMatchObject({ status: 'success', data: 'a' })
    await advance(1000)
    expect(changes).toEqual(expected)
  })

  it('counts its delay across retries and restarts', async () => {
    const { request, calls, state, advance } = start({ loadingDelay: 100, retry: 1, concurrency: 'restart' })
    await advance(50)
    request.run(2)
    await calls[1].reject(boom)
    await advance(50)
    expect(state().isLoading).toBe(true)
  })

  it('does not blink when a run begins during its minimum', async () => {
    const { request, calls, state, advance } = start({ loadingDelay: 100, minLoading: 100 })
    await advance(110)
    await calls[0].resolve('a')
    request.run(1)
    const seen = new Set([state().isLoading])
    request.subscribe(({ isLoading }) => seen.add(isLoading))
    await advance(500)
    expect([...seen]).toEqual([true])
  })
})

describe('isLoading', () => {
  it('stays false for a background run', async () => {
    const { request, state, advance } = await loadedRead({ loadingDelay: 10, minLoading: 10 })
    request.reload()
    await advance(100)
    expect(state()).toMatchObject({ isFetching: true, isLoading: false })
  })

  it('counts a debounce as waiting', async () => {
    const { request, state, advance } = write({ debounce: 100, loadingDelay: 50 })
    request.run()
    await advance(50)
    expect(state()).toMatchObject({ phase: 'delayed', isLoading: true })
  })

  it('reaches every listener in order, when the first answers it with an action', async () => {
    const { request, advance } = read({ loadingDelay: 100 })
    const seen = []
    request.subscribe(({ isLoading }) => isLoading && request.cancel())
    request.subscribe(({ status }) => seen.push(status))
    await advance(100)
    expect(seen).toEqual(['pending', 'cancelled'])
  })
})
