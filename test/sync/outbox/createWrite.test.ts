import { expect, test, vi } from 'vitest'
import { createWrite } from 'xstate-async-hooks/sync'

test('calling a write makes a call, and sends nothing', () => {
  const task = vi.fn()
  expect(createWrite('rename', task)(7, 'Fern')).toEqual({ name: 'rename', args: [7, 'Fern'] })
  expect(task).not.toHaveBeenCalled()
})

test.each([
  ['name', ['', () => {}]],
  ['task', ['rename', 'no function']],
  ['timeout', ['rename', () => {}, { timeout: -1 }]],
])('a wrong %s is named', (name, args) => {
  expect(() => (createWrite as any)(...args)).toThrow(`"${name}" must be`)
})
