import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { createActor, SimulatedClock } from 'xstate'
import { afterEach, expect, test, vi } from 'vitest'
import { createRead, createRequest, HttpError } from 'xstate-async-hooks/core'
import { checkMachine, createTestEnvironment } from 'xstate-async-hooks/testing'
import { runSample } from '../support/samples'

afterEach(cleanup)

test("the guide's captcha passes the model checker", async () => {
  const { withCaptcha } = await runSample('guides/extending-the-chart', 'function SignUp', { signUp() {} })
  const options = { failures: [new HttpError(428), new Error('down')], events: [{ type: 'solve', answer: '42' }] }
  expect(() => checkMachine(withCaptcha, options)).not.toThrow()
})

test('the confirmation sample deletes only after Yes', async () => {
  const deleteAccount = vi.fn()
  const { DeleteAccount } = await runSample('guides/extending-the-chart', 'function DeleteAccount', { deleteAccount })
  render(<DeleteAccount />)
  for (const name of ['Delete account', 'No', 'Delete account']) fireEvent.click(screen.getByText(name))
  expect(deleteAccount).not.toHaveBeenCalled()
  await act(async () => fireEvent.click(screen.getByText('Yes')))
  expect(deleteAccount).toHaveBeenCalledOnce()
})

test('the captcha sample gives the answer to the second attempt', async () => {
  const signUp = vi.fn().mockRejectedValueOnce(new HttpError(428))
  const { SignUp } = await runSample('guides/extending-the-chart', 'function SignUp', { signUp })
  render(<SignUp email="a@example.com" />)
  await act(async () => fireEvent.click(screen.getByText('Sign up')))
  await act(async () => fireEvent.blur(screen.getByLabelText('Captcha'), { target: { value: '42' } }))
  expect(signUp.mock.calls.map(([, answer]) => answer)).toEqual(['', '42'])
})

test('the envelope sample gives the data, or fails with the problem', async () => {
  const { unwrapped } = await runSample('reference/extensions', 'const unwrapped', {})
  const { runAsync } = createRequest((_, envelope: object) => envelope, { machine: unwrapped })
  expect(await runAsync({ data: 1 })).toBe(1)
  await expect(runAsync({ problem: 'taken' })).rejects.toThrow('taken')
})

test('the provide sample makes three attempts, 250 ms apart', async () => {
  const { machine } = await runSample('reference/extensions', 'isSignedIn', { isSignedIn: () => true })
  const environment = createTestEnvironment()
  const read = createRead(() => Promise.reject(new Error('down')), [], { machine, environment })
  await environment.advance(10_000)
  expect(read.getState()).toMatchObject({ status: 'error', attempt: 3, finishedAt: 500 })
})

test('the fromTask sample pays after a timeout, with one idempotency key', async () => {
  const charge = vi.fn().mockReturnValueOnce(new Promise(() => {}))
  const { checkout } = await runSample('guides/running-without-react', 'const checkout', { charge })
  const clock = new SimulatedClock()
  const actor = createActor(checkout, { clock }).start()
  clock.increment(5000)
  clock.increment(1000)
  await createTestEnvironment().advance()
  expect(actor.getSnapshot().value).toBe('paid')
  expect(charge.mock.calls.map((args) => args.slice(0, 2))).toEqual(Array(2).fill([4200, charge.mock.calls[0][1]]))
})
