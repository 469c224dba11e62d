import { act } from '@testing-library/react'
import type { ReactNode } from 'react'
import { describe } from 'vitest'
import { AsyncProvider, createCache, createPagedResource, useAsyncPages, useResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes, type Mode } from '../support/modes'
import { failure } from './fixtures'

export interface Page {
  text: string
  next: number | null
  previous: number | null
}

/** Page `n` of a list that has no end. */
export const pageOf = (n: number, fields: Partial<Page> = {}): Page => ({
  text: `${n}`,
  next: n + 1,
  previous: n > 1 ? n - 1 : null,
  ...fields,
})

export const textOf = (pages: Page[] | undefined) => pages?.map((page) => page.text).join(' ')

export const forwards = { firstPage: 1, nextPage: (last: Page) => last.next }
export const bothWays = { ...forwards, previousPage: (first: Page) => first.previous }

/** A paged resource in a cache of its own, whose pages the test answers. */
export function setUpList(options: object = {}) {
  const environment = createTestEnvironment()
  const task = createTestTask<Page, [page: number, topic: string]>()
  const cache = createCache({ environment })
  const last = () => task.calls.at(-1)!
  let seen = 0
  return {
    environment,
    task,
    cache,
    list: createPagedResource('list', task, { ...forwards, ...options }),
    wrapper: ({ children }: { children?: ReactNode }) => <AsyncProvider cache={cache}>{children}</AsyncProvider>,
    /** Answers the last request with its page. */
    answer: (fields?: Partial<Page>) => act(() => last().resolve(pageOf(last().args[0], fields))),
    fail: () => act(() => last().reject(failure)),
    wait: (ms = 0) => act(() => environment.advance(ms)),
    /** The pages that were asked for since the last look. */
    asked: () => task.calls.slice(seen, (seen = task.calls.length)).map(({ args }) => args[0]),
  }
}

function renderList(mode: Mode, isShared: boolean, options: object = {}) {
  const parts = setUpList(options)
  const { task, list, environment, wrapper, answer, asked } = parts
  const useList = isShared
    ? (topic: string | null) => useResource(topic ? list(topic) : null)
    : (topic: string | null) => useAsyncPages(task, topic ? [topic] : null, { ...forwards, environment, ...options })
  const view = mode.renderHook((topic: string | null) => ({ ...useList(topic) }), { initialProps: 't', wrapper })
  const call = (action: 'loadMore' | 'loadPrevious' | 'reload' | 'cancel') => act(() => view.result.current[action]())
  return {
    ...parts,
    ...view,
    call,
    shown: () => textOf(view.result.current.data),
    setData: (data: Page[] | ((pages: Page[]) => Page[])) => act(() => view.result.current.setData(data as Page[])),
    /** Loads so many pages, and forgets that they were asked for. */
    async load(count: number) {
      for (let index = 0; index < count; index++) {
        if (index) call('loadMore')
        await answer()
      }
      asked()
    },
  }
}

/** Runs tests on `useAsyncPages` and on a paged resource, each with and without StrictMode. */
export function describeLists(
  title: string,
  body: (render: (options?: object) => ReturnType<typeof renderList>) => void,
) {
  describe.each(['useAsyncPages', 'a paged resource'])(`${title}, in %s`, (kind) =>
    describeInBothModes('rendered', (mode) => body((options) => renderList(mode, kind !== 'useAsyncPages', options))),
  )
}
