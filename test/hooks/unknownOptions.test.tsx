import { cleanup, renderHook } from '@testing-library/react'
import { afterEach, expect, test, vi } from 'vitest'
import * as library from 'xstate-async-hooks'
import { AsyncProvider, createCache, createResource } from 'xstate-async-hooks'

afterEach(cleanup)

const task = () => 1
const item = createResource('item', task)
const paging = { firstPage: 1, nextPage: () => null }

const callers = {
  useAsync: (options) => library.useAsync(task, [], options),
  useAsyncCallback: (options) => library.useAsyncCallback(task, options),
  useAsyncEffect: (options) => library.useAsyncEffect(task, [], options),
  useAsyncPages: (options) => library.useAsyncPages(task, [], { ...paging, ...options }),
  useAsyncPool: (options) => library.useAsyncPool(task, options),
  useResource: (options) => library.useResource(item(), options),
  useResources: (options) => library.useResources([item()], options),
  useSuspenseResource: (options) => library.useSuspenseResource(item(), options),
  createResource: (options) => createResource('other', task, options),
}

function warningsOf(caller: string, options: object, defaults?: object) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const cache = createCache()
  const wrapper = (props) => <AsyncProvider {...props} cache={cache} defaults={defaults} />
  renderHook(() => callers[caller](options), { wrapper }).rerender()
  return warn.mock.calls.flat()
}

test.each([
  ['useAsync', 'select', task, 'useResource'],
  ['useAsync', 'optimistic', task, 'a write'],
  ['useAsync', 'limit', 1, 'useAsyncPool'],
  ['useAsync', 'isFresh', task, 'API reference'],
  ['useAsyncCallback', 'enabled', false, 'a read'],
  ['useAsyncCallback', 'key', task, 'useAsyncPool'],
  ['useAsyncEffect', 'nextPage', task, 'useAsyncPages'],
  ['useAsyncPages', 'cancelOnUnmount', true, 'a write'],
  ['useAsyncPool', 'reloadOnFocus', true, 'a read'],
  ['useResource', 'retry', 2, 'createResource'],
  ['useResource', 'staleTime', 2, 'createResource'],
  ['useResources', 'retry', 2, 'createResource'],
  ['useSuspenseResource', 'enabled', true, 'a read'],
  ['createResource', 'onSuccess', task, 'a read'],
])('%s warns once of %s', (caller, name, value, advice) => {
  expect(warningsOf(caller, { [name]: value })).toEqual([expect.stringMatching(`"${name}" is no option.*${advice}`)])
})

test.each(Object.keys(callers))("%s does not warn of a provider's defaults, or of undefined", (caller) => {
  const defaults = { reads: { retry: 1, keepPreviousData: true, debounce: 1 }, writes: { cancelOnUnmount: true } }
  expect(warningsOf(caller, { poll: false, patches: undefined, retry: undefined }, defaults)).toEqual([])
})

test('a misspelt default brings a warning', () => {
  expect(warningsOf('useAsync', {}, { reads: { retries: 1 } })).toEqual([expect.stringContaining('"retries"')])
})
