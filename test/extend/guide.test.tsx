import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { createActor, SimulatedClock } from 'xstate'
import { afterEach, expect, test, vi } from 'vitest'
import { createRead, requestMachine } from 'xstate-async-hooks/core'
import { checkMachine, createTestEnvironment } from 'xstate-async-hooks/testing'
import { runSample } from '../support/samples'

afterEach(cleanup)

test.each(['withUndo', 'withTokenRefresh'])("the guide's %s passes the model checker", async (name) => {
  const { [name]: recipe } = await runSample('extending', `function ${name}`)
  expect(() => checkMachine(recipe(requestMachine))).not.toThrow()
})

test('the confirmation sample deletes only after Yes', async () => {
  const deleteAccount = vi.fn()
  const { DeleteAccount } = await runSample('extending', 'function DeleteAccount', { deleteAccount })
  render(<DeleteAccount />)
  for (const name of ['Delete account', 'No', 'Delete account']) fireEvent.click(screen.getByText(name))
  expect(deleteAccount).not.toHaveBeenCalled()
  await act(async () => fireEvent.click(screen.getByText('Yes')))
  expect(deleteAccount).toHaveBeenCalledOnce()
})

test('the provide sample makes three attempts, 250 ms apart', async () => {
  const { machine } = await runSample('extending', 'isSignedIn', { isSignedIn: () => true })
  const environment = createTestEnvironment()
  const read = createRead(() => Promise.reject(new Error('down')), [], { machine, environment })
  await environment.advance(10_000)
  expect(read.getState()).toMatchObject({ status: 'error', attempt: 3, finishedAt: 500 })
})

test('the fromTask sample pays after a timeout, with one idempotency key', async () => {
  const charge = vi.fn().mockReturnValueOnce(new Promise(() => {}))
  const { checkout } = await runSample('extending', 'const checkout', { charge })
  const clock = new SimulatedClock()
  const actor = createActor(checkout, { clock }).start()
  clock.increment(5000)
  clock.increment(1000)
  await createTestEnvironment().advance()
  expect(actor.getSnapshot().value).toBe('paid')
  expect(charge.mock.calls.map((args) => args.slice(0, 2))).toEqual(Array(2).fill([4200, charge.mock.calls[0][1]]))
})
