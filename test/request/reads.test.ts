import { describe, expect, it } from 'vitest'
import { boom, loadedRead, read, write } from './harness'

describe('the args of a read', () => {
  it('start nothing while they are equal by value', () => {
    const make = () => [{ ids: [1, 2], since: new Date(5), tags: new Set(['a']), url: new URL('http://a.example/') }]
    const { request, calls } = read({ args: make() })
    request.setArgs(make())
    expect(calls).toHaveLength(1)
  })

  it('cancel and go idle when null, and run again when they return', async () => {
    const { request, calls, state } = await loadedRead({ keepPreviousData: true, poll: 100 })
    request.reload()
    request.setArgs(null)
    expect(calls[1].signal.aborted).toBe(true)
    expect(state()).toMatchObject({ status: 'idle', phase: 'none', data: undefined, args: undefined })
    request.setArgs([1])
    expect(state()).toMatchObject({ status: 'pending', data: undefined, isPreviousData: false })
  })

  it('are null while enabled is false', async () => {
    const { request, sent, state } = read({ enabled: false })
    request.setArgs([2])
    request.reload()
    expect([state().status, sent()]).toEqual(['idle', []])
    request.setOptions({ enabled: undefined })
    expect(sent()).toEqual([2])
    request.setOptions({ enabled: false })
    expect(state().status).toBe('idle')
  })
})

describe('keepPreviousData', () => {
  it('keeps the data, flagged, through several args and a failure', async () => {
    const { request, calls, state } = await loadedRead({ keepPreviousData: true })
    request.setArgs([2])
    request.setArgs([3])
    expect(state()).toMatchObject({ status: 'pending', data: 'first', isPreviousData: true })
    await calls[2].reject(boom)
    expect(state()).toMatchObject({ status: 'error', data: 'first', isPreviousData: true })
    request.reload()
    await calls[3].resolve('third')
    expect(state()).toMatchObject({ status: 'success', data: 'third', isPreviousData: false })
  })

  it('flags nothing where there was no data', () => {
    const { request, state } = read({ keepPreviousData: true })
    request.setArgs([2])
    expect(state().isPreviousData).toBe(false)
  })

  it.each([
    ['reset', undefined],
    ['setData', 'set'],
  ])('ends with %s', async (action, data) => {
    const { request, state } = await loadedRead({ keepPreviousData: true })
    request.setArgs([2])
    request[action](data)
    expect(state()).toMatchObject({ data, isPreviousData: false })
  })
})

describe('initialData', () => {
  it.each(['seed', null, 0, false])('%s starts as success', (initialData) => {
    expect(write({ initialData }).state()).toMatchObject({ status: 'success', data: initialData, phase: 'none' })
  })

  it("makes a read's first run a background one", async () => {
    const { calls, state } = read({ initialData: 'seed' })
    expect(state()).toMatchObject({ status: 'success', data: 'seed', isFetching: true, isLoading: false })
    await calls[0].reject(boom)
    expect(state()).toMatchObject({ status: 'success', data: 'seed', lastError: boom })
  })

  it('is for the first args only, even if they come late', () => {
    const { request, state } = read({ initialData: 'seed', args: null })
    request.setArgs([1])
    expect(state()).toMatchObject({ status: 'success', data: 'seed' })
    request.setArgs([2])
    expect(state()).toMatchObject({ status: 'pending', data: undefined })
    request.reset()
    expect(state()).toMatchObject({ status: 'idle', data: undefined })
  })
})

describe('reloadOnMount: false', () => {
  it('skips the first run when there is data, and no later one', () => {
    const { request, sent, state } = read({ initialData: 'seed', reloadOnMount: false })
    expect(state()).toMatchObject({ status: 'success', args: [1], isFetching: false })
    request.setArgs([2])
    expect(sent()).toEqual([2])
  })

  it('runs when there is none', () => {
    expect(read({ reloadOnMount: false }).sent()).toEqual([1])
  })
})

it('never reloads on focus if the gap is Infinity', async () => {
  const { environment, calls } = await loadedRead({ reloadOnFocus: Infinity })
  environment.focus()
  expect(calls).toHaveLength(1)
})
