import { act } from '@testing-library/react'
import { Component, type ReactNode } from 'react'
import { AsyncProvider } from 'xstate-async-hooks'
import { setUpCache } from './setUpCache'

/** As `setUpCache`, with a provider, and with all that changes state wrapped in `act`. */
export function setUp(...options: Parameters<typeof setUpCache>) {
  const parts = setUpCache(...options)
  const { cache, task, environment } = parts
  return {
    ...parts,
    wrapper: ({ children }: { children?: ReactNode }) => <AsyncProvider cache={cache}>{children}</AsyncProvider>,
    resolve: (call: number, value: unknown) => act(() => task.calls[call].resolve(value)),
    reject: (call: number, error: unknown) => act(() => task.calls[call].reject(error)),
    advance: (ms = 0) => act(() => environment.advance(ms)),
  }
}

export class Boundary extends Component<{ children: ReactNode }, { caught?: [unknown] }> {
  state: { caught?: [unknown] } = {}
  static getDerivedStateFromError = (error: unknown) => ({ caught: [error] })
  render() {
    return this.state.caught ? `caught ${this.state.caught[0]}` : this.props.children
  }
}
