import type { ComponentType } from 'react'
import { Polling } from '../scenes/Polling'
import { Retry } from '../scenes/Retry'
import { Search } from '../scenes/Search'
import { Todos } from '../scenes/Todos'

export interface Scene {
  /** The name of its file in `scenes/`. In lower case, it is also the page's hash. */
  file: string
  title: string
  /** What to try, and what to look for. */
  hint: string
  Component: ComponentType
}

export const groups: Record<string, Scene[]> = {
  Basics: [
    {
      file: 'Search',
      title: 'Search',
      hint: 'Type quickly: one request leaves when you pause. On a slow server, type on or cancel to abort it.',
      Component: Search,
    },
    {
      file: 'Retry',
      title: 'Flaky load',
      hint: 'This weather station answers one request in three. Each wait is twice as long as the last.',
      Component: Retry,
    },
    {
      file: 'Polling',
      title: 'Polled job',
      hint: 'Start a job. It is checked every second until it is done, but not while this tab is hidden.',
      Component: Polling,
    },
    {
      file: 'Todos',
      title: 'Optimistic list',
      hint: 'Choose “Tick all”. The writes overlap, the server refuses one, and only that one is undone.',
      Component: Todos,
    },
  ],
}

export const hashOf = (scene: Scene) => `#${scene.file.toLowerCase()}`
