import { createElement, Fragment, useEffect, useState, type ReactElement, type ReactNode } from 'react'
import { AsyncProvider } from '../../src/hooks/AsyncProvider'
import { mountPanel } from './panel/mountPanel'
import { Recorder } from './recording/Recorder'

/** The props of `AsyncDevtools` and `AsyncDevtoolsInProduction`. */
export interface AsyncDevtoolsProps {
  /** Starts with the panel open. Read once. */
  defaultOpen?: boolean
  /** `system`, the default, follows `prefers-color-scheme`. */
  theme?: 'system' | 'light' | 'dark'
  children?: ReactNode
}

/**
 * Shows every request below it in a panel: its live statechart, timeline, events and data, with controls to hold,
 * delay or fail its attempts. In a production build it renders only its children, and the panel is left out.
 *
 * @example
 * <AsyncDevtools defaultOpen>
 *   <App />
 * </AsyncDevtools>
 */
export function AsyncDevtools(props: AsyncDevtoolsProps): ReactElement {
  let Devtools: typeof AsyncDevtoolsInProduction | undefined
  // A production build empties this `try`, and so drops the `catch` and the panel with it.
  try {
    if (process.env.NODE_ENV !== 'production') Devtools = AsyncDevtoolsInProduction
  } catch {
    // With no bundler, a browser has no `process`.
    Devtools = AsyncDevtoolsInProduction
  }
  // JSX would bring in React's JSX runtime.
  return Devtools ? createElement(Devtools, props) : createElement(Fragment, null, props.children)
}

/**
 * `AsyncDevtools` that stays in a production build. Whoever sees the page can read its data and replay its writes.
 *
 * @example
 * const Devtools = isStaging ? AsyncDevtoolsInProduction : AsyncDevtools
 */
export function AsyncDevtoolsInProduction({
  defaultOpen = false,
  theme = 'system',
  children,
}: AsyncDevtoolsProps): ReactElement {
  const [recorder] = useState(() => new Recorder())
  const [startsOpen] = useState(defaultOpen)
  const [panel, setPanel] = useState<ReturnType<typeof mountPanel>>()

  useEffect(() => {
    const mounted = mountPanel(recorder, startsOpen)
    setPanel(mounted)
    return mounted.unmount
  }, [recorder, startsOpen])
  useEffect(() => panel?.setTheme(theme), [panel, theme])

  return <AsyncProvider inspect={recorder}>{children}</AsyncProvider>
}
