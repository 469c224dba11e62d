import { act } from '@testing-library/react'
import { useAsyncPages } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import type { Mode } from '../support/modes'
import { failure } from './fixtures'

export interface Page {
  text: string
  next?: number | null
}

/** Renders `useAsyncPages`, and notes what each render shows: `topic:texts`, then `+` if there is more, `…` while it loads. */
export function renderPages({ renderHook }: Mode, options: object = {}) {
  const environment = createTestEnvironment()
  const task = createTestTask<Page, [page: number, topic: string]>()
  const frames: string[] = []
  const view = renderHook(
    (topic: string | null) => {
      const pages = useAsyncPages(task, topic ? [topic] : null, {
        firstPage: 1,
        nextPage: (last) => last.next,
        environment,
        ...options,
      })
      const texts = pages.data?.map((page) => page.text).join('') ?? ''
      const frame = `${topic}:${texts}${pages.hasMore ? '+' : ''}${pages.isLoadingMore ? '…' : ''}`
      if (frame !== frames.at(-1)) frames.push(frame)
      return pages
    },
    { initialProps: 't' },
  )
  const last = () => task.calls.at(-1)!
  const answer = (text: string, next: number | null = last().args[0] + 1) => act(() => last().resolve({ text, next }))
  const loadMore = () => act(() => view.result.current.loadMore())

  return {
    ...view,
    environment,
    task,
    frames,
    answer,
    loadMore,
    fail: () => act(() => last().reject(failure)),
    reload: () => act(() => view.result.current.reload()),
    wait: (ms: number) => act(() => environment.advance(ms)),
    asked: () => task.calls.map(({ args: [page, topic] }) => topic + page).join(' '),
    /** Loads one page for each letter, and forgets the frames that led there. */
    async load(letters: string) {
      for (const [index, letter] of [...letters].entries()) {
        if (index) loadMore()
        await answer(letter)
      }
      frames.splice(0, frames.length - 1)
    },
  }
}
