import type { ComponentType } from 'react'
import { Breaker } from '../scenes/Breaker'
import { Confirm } from '../scenes/Confirm'
import { Conflict } from '../scenes/Conflict'
import { Feed } from '../scenes/Feed'
import { Filters } from '../scenes/Filters'
import { History } from '../scenes/History'
import { Hotkeys } from '../scenes/Hotkeys'
import { Job } from '../scenes/Job'
import { Loader } from '../scenes/Loader'
import { Offline } from '../scenes/Offline'
import { Pages } from '../scenes/Pages'
import { Polling } from '../scenes/Polling'
import { Resources } from '../scenes/Resources'
import { Retry } from '../scenes/Retry'
import { Search } from '../scenes/Search'
import { Session } from '../scenes/Session'
import { Tabs } from '../scenes/Tabs'
import { Todos } from '../scenes/Todos'
import { Token } from '../scenes/Token'
import { Undo } from '../scenes/Undo'
import { Uploads } from '../scenes/Uploads'

export interface Scene {
  /** The name of its file in `scenes/`. In lower case, it is also the page's hash. */
  file: string
  title: string
  /** What to try, and what to look for. */
  hint: string
  Component: ComponentType
  /** The recipe that extends its chart. */
  recipe?: string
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
    {
      file: 'Hotkeys',
      title: 'Hotkeys',
      hint: 'Edit the note and save it from the keyboard. On a slow server there is time to cancel the save with Escape.',
      Component: Hotkeys,
    },
  ],
  Flows: [
    {
      file: 'Uploads',
      title: 'Upload queue',
      hint: 'Add some files. Two are sent at a time, each with its own progress, and a cancel lets the next one start.',
      Component: Uploads,
    },
    {
      file: 'Pages',
      title: 'Endless list',
      hint: 'Scroll to load more. A page that fails keeps the others, and a reload swaps in all pages at once.',
      Component: Pages,
    },
    {
      file: 'Feed',
      title: 'Live feed',
      hint: 'Readings arrive as server-sent events. Drop the connection: the data stays, and a retry connects again.',
      Component: Feed,
    },
    {
      file: 'Breaker',
      title: 'Circuit breaker',
      hint: 'Set the server to “Down”. After three failures the breaker stops all requests. Set it to “Up”, and one probe closes it.',
      Component: Breaker,
    },
    {
      file: 'Tabs',
      title: 'Shared tabs',
      hint: 'Each half has its own cache, as a tab does, and polls. Tick “Share”: one request serves both, and a sale shows at once.',
      Component: Tabs,
    },
  ],
  Recipes: [
    {
      file: 'Confirm',
      title: 'Confirm first',
      hint: 'Place an order. The write waits in an added state, “confirming”, and nothing is sent until you agree.',
      Component: Confirm,
      recipe: 'withConfirmation',
    },
    {
      file: 'Token',
      title: 'Token refresh',
      hint: 'Expire the token, then send all. Two reads and a write get a 401, share one refresh, and go on.',
      Component: Token,
      recipe: 'withTokenRefresh',
    },
    {
      file: 'Undo',
      title: 'Undo window',
      hint: 'Discard a packet. The change shows at once, and the write is sent only if you leave it for five seconds.',
      Component: Undo,
      recipe: 'withUndo',
    },
    {
      file: 'Conflict',
      title: 'Edit conflict',
      hint: 'Edit as a colleague, then save. The server answers 409, and the write waits in “conflict” until you choose.',
      Component: Conflict,
      recipe: 'withConflict',
    },
    {
      file: 'Job',
      title: 'Accepted job',
      hint: 'Make a report. The server answers 202, and the write checks on it every second until it is done.',
      Component: Job,
      recipe: 'withJob',
    },
  ],
  More: [
    {
      file: 'Resources',
      title: 'Master, detail',
      hint: 'Point at a plant to prefetch it. A rename shows in both places at once; a name that is taken is undone in both.',
      Component: Resources,
    },
    {
      file: 'Filters',
      title: 'Filtered lists',
      hint: 'Tick a job: one patch moves it in every list. On a slow server, open “Done” before the write ends, and it is there too.',
      Component: Filters,
    },
    {
      file: 'Loader',
      title: 'Route loader',
      hint: 'Open the catalogue twice: only the first time waits. Search it, and choose a plant, whose name shows before the rest.',
      Component: Loader,
    },
    {
      file: 'Session',
      title: 'Whole app',
      hint: 'Tick the pump seal for the one error toast. On a slow server, tick several and log out: those that wait are never sent.',
      Component: Session,
    },
    {
      file: 'History',
      title: 'Cached pages',
      hint: 'Scroll down, open a delivery, and go back. The pages are in the cache, so the list is as you left it.',
      Component: History,
    },
    {
      file: 'Offline',
      title: 'Offline edits',
      hint: 'Set the server to “Down”, add some jobs, and reload the page. They are still there, and go out once it is “Up”.',
      Component: Offline,
    },
  ],
}

export const hashOf = (scene: Scene) => `#${scene.file.toLowerCase()}`
