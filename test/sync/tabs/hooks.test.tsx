import { act } from '@testing-library/react'
import type { ReactNode } from 'react'
import { expect, test } from 'vitest'
import { AsyncProvider, useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../../support/modes'
import { countsOf, createBrowser, type Tab } from './createBrowser'

describeInBothModes('hooks in two tabs', ({ renderHook }) => {
  function mountIn({ cache, user }: Tab) {
    const wrapper = ({ children }: { children: ReactNode }) => <AsyncProvider cache={cache}>{children}</AsyncProvider>
    return renderHook(() => ({ ...useResource(user(1)) }), { wrapper })
  }

  test('share a first load, also if the one that began it unmounts', async () => {
    const { openTab, advance } = createBrowser()
    const tabs = [openTab(), openTab(), openTab()]
    const [first, ...rest] = tabs.map(mountIn)
    await act(() => advance(200))
    first.unmount()
    await act(() => advance(300))
    expect([countsOf(tabs), tabs[0].calls[0].signal.aborted]).toEqual([[1, 1, 0], true])
    await act(() => tabs[1].calls[0].resolve('Fern').then(() => advance(10)))
    expect(rest.map(({ result }) => result.current.data)).toEqual(['Fern', 'Fern'])
  })

  test('settle reloadAsync only with a request that began after it', async () => {
    const { openTab, advance } = createBrowser()
    const tabs = [openTab(), openTab()]
    const [a, b] = tabs.map(mountIn)
    await act(() => advance(200))
    let reloaded: Promise<unknown>
    act(() => void (reloaded = b.result.current.reloadAsync()))
    await act(() => tabs[0].calls[0].resolve('before').then(() => advance(500)))
    await act(() => tabs[1].calls[0].resolve('after').then(() => advance(10)))
    expect([await reloaded, a.result.current.data]).toEqual(['after', 'after'])
  })
})
