import { expect, test } from 'vitest'
import { HttpError } from 'xstate-async-hooks/core'
import { checkMachine } from 'xstate-async-hooks/testing'
import { seed } from '../server/seed.ts'
import { authed } from '../src/data/cache.ts'
import { conflicting, undoable } from '../src/data/writes.ts'

// `checkMachine` tries every order of answers, clicks, timers and unmounting. It throws if a run can get stuck, can send
// for ever, or never reaches a state.

const issue = seed()[0]!
const options = { retry: 2, timeout: 10_000 }
const failures = [new TypeError('Failed to fetch'), new HttpError(401), new HttpError({ status: 409, body: issue })]

test.each([
  ['a read', () => checkMachine(authed, { kind: 'read', options, failures })],
  ['editing text', () => checkMachine(conflicting, { args: [issue, issue, issue], options, failures })],
  ['deleting', () => checkMachine(undoable, { args: [issue], options, failures })],
])('%s always comes to an end', { timeout: 60_000 }, (_, check) => {
  expect(check).not.toThrow()
})
