import { describe, expect, test, vi } from 'vitest'
import { createRequest, useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { changesIn, hasActivity, mountHook, settle } from './harness'

describe.runIf(hasActivity)('<Activity>', () => {
  describeInBothModes('a read', (mode) => {
    const mountRead = (options?, start?) => mountHook(mode, (task, id) => useAsync(task, [id], options), 1, start)

    test('that starts hidden runs when it is first shown', async () => {
      const read = mountRead({ poll: 100, loadingDelay: 10 }, { isHidden: true })
      await settle()
      expect([read.calls.length, read.environment.pendingTimers(), read.environment.listenerCount()]).toEqual([0, 0, 0])
      await read.show()
      expect(read.calls).toMatchObject([{ signal: { aborted: false } }])
    })

    test('that starts hidden runs nothing when it is reloaded, and leaves nothing if it is never shown', async () => {
      const read = mountRead({ poll: 100, timeout: 500 }, { isHidden: true })
      await settle()
      read.current.reload()
      await read.unmount()
      await settle()
      expect(read.calls.filter(({ signal }) => !signal.aborted)).toEqual([])
      expect([read.environment.pendingTimers(), read.environment.listenerCount()]).toEqual([0, 0])
    })

    test('that has settled keeps its status and data, and does not run again', async () => {
      const read = mountRead()
      await read.calls[0].resolve('one')
      read.renders.length = 0
      await read.hide()
      await read.show()
      expect(changesIn(read.renders.map(({ status, data }) => `${status} ${data}`))).toEqual(['success one'])
      expect(read.calls).toHaveLength(1)
    })

    test.each(['error', 'cancelled'])('with status %s does not run again', async (status) => {
      const read = mountRead()
      await (status === 'error' ? read.calls[0].reject('down') : read.current.cancel())
      await read.hide()
      await read.show()
      expect([read.current.status, read.calls.length]).toEqual([status, 1])
    })

    test('that is interrupted aborts, stays pending, and runs again when shown', async () => {
      const read = mountRead({ timeout: 1000 })
      await read.hide()
      expect([read.calls[0].signal.aborted, read.environment.pendingTimers()]).toEqual([true, 0])
      await read.calls[0].resolve('late')
      await read.show()
      await read.calls[1].resolve('fresh')
      expect(changesIn(read.renders.map(({ status, data }) => data ?? status))).toEqual(['pending', 'fresh'])
      expect(read.calls).toHaveLength(2)
    })

    test('whose args changed while hidden runs once, for the last of them', async () => {
      const read = mountRead()
      await read.calls[0].resolve('one')
      await read.hide()
      read.update(2)
      read.update(3)
      await settle()
      expect(read.calls).toHaveLength(1)
      await read.show()
      expect(read.calls.map(({ args }) => args)).toEqual([[1], [3]])
      expect(read.renders.filter(({ props, data }) => props !== 1 && data)).toEqual([])
    })

    test('keeps the time of a poll that is not due, and runs once for those that fell due', async () => {
      const read = mountRead({ poll: 100 })
      await read.calls[0].resolve('one')
      await read.hide()
      await read.environment.advance(60)
      await read.show()
      expect([read.calls.length, read.current.nextRunAt]).toEqual([1, 100])
      await read.hide()
      await read.environment.advance(1000)
      expect(read.calls).toHaveLength(1)
      await read.show()
      expect(read.calls).toHaveLength(2)
      expect(read.current).toMatchObject({ status: 'success', data: 'one', isFetching: true })
    })

    test('that was invalidated while hidden reloads when shown', async () => {
      const read = mountRead()
      await read.calls[0].resolve('one')
      await read.hide()
      await createRequest(() => 'saved', { invalidates: () => read.current }).runAsync()
      expect(read.calls).toHaveLength(1)
      await read.show()
      expect(read.calls).toHaveLength(2)
    })

    test('that is shown again hears of focus and shows its spinner as before', async () => {
      const read = mountRead({ reloadOnFocus: true, loadingDelay: 10 })
      await read.hide()
      await read.show()
      await read.environment.advance(10)
      expect(read.current.isLoading).toBe(true)
      await read.calls[1].resolve('one')
      read.environment.focus()
      expect(read.calls).toHaveLength(3)
    })

    test('polls again when shown, if the network came back meanwhile', async () => {
      const read = mountRead({ poll: 100 })
      await read.calls[0].resolve('one')
      read.environment.setOnline(false)
      await read.hide()
      read.environment.setOnline(true)
      await read.environment.advance(100)
      await read.show()
      expect(read.calls).toHaveLength(2)
    })
  })

  describeInBothModes('a write', (mode) => {
    test.each(['hidden', 'shown again'])('is sent once, and its result shows if it comes while %s', async (when) => {
      const callbacks = { onStart: vi.fn(), onSuccess: vi.fn(), onSettled: vi.fn() }
      const write = mountHook(mode, (task) => useAsyncCallback(task, callbacks))
      write.current.run()
      await write.hide()
      if (when === 'shown again') await write.show()
      await write.calls[0].resolve('saved')
      await write.show()
      expect(write.current).toMatchObject({ status: 'success', data: 'saved' })
      expect(write.calls).toMatchObject([{ signal: { aborted: false } }])
      for (const callback of Object.values(callbacks)) expect(callback).toHaveBeenCalledOnce()
    })

    test('stops polling while hidden', async () => {
      const write = mountHook(mode, (task) => useAsyncCallback(task, { poll: 100 }))
      write.current.run()
      await write.calls[0].resolve(1)
      await write.hide()
      await write.environment.advance(1000)
      expect(write.calls).toHaveLength(1)
    })

    test('with cancelOnUnmount is cancelled by hiding, and works again when shown', async () => {
      const write = mountHook(mode, (task) => useAsyncCallback(task, { cancelOnUnmount: true }))
      write.current.run(1)
      await write.hide()
      await write.show()
      expect(write.current.status).toBe('cancelled')
      write.current.run(2)
      expect(write.calls.map(({ signal }) => signal.aborted)).toEqual([true, false])
    })
  })
})
