import { cleanup, render, renderHook, type RenderOptions } from '@testing-library/react'
import type { ReactNode } from 'react'
import { afterEach, describe } from 'vitest'

export interface Mode {
  strict: boolean
  render: typeof render
  renderHook: typeof renderHook
}

/**
 * Runs a suite twice, without and with StrictMode, and unmounts what each test rendered.
 * StrictMode goes outside any `wrapper`, because React 19 replays mount effects only when it is at the root.
 */
export function describeInBothModes(name: string, suite: (mode: Mode) => void): void {
  for (const strict of [false, true]) {
    describe(`${name} (${strict ? 'StrictMode' : 'plain'})`, () => {
      afterEach(cleanup)
      suite({
        strict,
        render: ((ui: ReactNode, options?: RenderOptions) =>
          render(ui, { ...options, reactStrictMode: strict })) as typeof render,
        renderHook: (hook, options) => renderHook(hook, { ...options, reactStrictMode: strict }),
      })
    })
  }
}
