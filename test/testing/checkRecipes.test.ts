import { describe, expect, it, vi } from 'vitest'
import { HttpError, requestMachine } from 'xstate-async-hooks/core'
import { withConfirmation, withConflict, withJob, withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'
import { checkMachine } from 'xstate-async-hooks/testing'

const effect = vi.fn()
const isAccepted = ({ status }: { status: number }) => status === 202

const recipes: Record<string, (machine: any) => any> = {
  confirmation: withConfirmation,
  undo: withUndo,
  token: (machine) => withTokenRefresh(machine, { refresh: effect }),
  conflict: (machine) => withConflict(machine, { overwrite: ([version = 0]: [number?]) => [version + 1] }),
  job: (machine) => withJob(machine, { isAccepted, check: effect }),
}
const names = Object.keys(recipes)
const pairsOf = (all: string[]) => all.flatMap((one) => all.flatMap((other) => (one === other ? [] : [[one, other]])))

// The other three ask the user about a write, so a read never enters their states.
const forReads = ['token', 'job']

/** One failure for each way that the recipes tell apart. */
const failures = [401, 409, 503].map((status) => new HttpError(status))

describe('each recipe', () => {
  it.each(names)('passes the plain check: %s', (name) => {
    expect(checkMachine(recipes[name](requestMachine)).states).toBeGreaterThan(checkMachine(requestMachine).states)
    expect(effect).not.toHaveBeenCalled()
  })

  it.each(forReads)('passes as a read that retries and polls: %s', (name) => {
    const options = { retry: 1, poll: 5000 }
    expect(() => checkMachine(recipes[name](requestMachine), { kind: 'read', options, failures })).not.toThrow()
  })
})

describe('each pair of recipes', () => {
  it.each(pairsOf(names))('passes as a write: %s around %s', (outer, inner) => {
    expect(() => checkMachine(recipes[outer](recipes[inner](requestMachine)), { failures })).not.toThrow()
  })

  it.each(pairsOf(forReads))('passes as a read: %s around %s', (outer, inner) => {
    expect(() => checkMachine(recipes[outer](recipes[inner](requestMachine)), { kind: 'read', failures })).not.toThrow()
  })
})

describe('a recipe fails the check', () => {
  it.each([
    ['confirmation', 'hasNobodyToConfirm', 'run is called, the component unmounts'],
    ['conflict', 'hasNobodyToResolve', 'run is called, the attempt fails with HttpError 409, the component unmounts'],
  ])('without its unmount guard: %s', (name, guard, steps) => {
    const machine = recipes[name](requestMachine).provide({ guards: { [guard]: () => false } })
    expect(() => checkMachine(machine, { failures })).toThrow(
      new RegExp(`a run cannot end once its component has gone.*\nSteps: ${steps}\\.$`),
    )
  })

  it('in the state that holds the run, not in one that leads there', () => {
    const machine = withUndo(withConfirmation(requestMachine)).provide({ guards: { hasNobodyToConfirm: () => false } })
    expect(() => checkMachine(machine)).toThrow('it stays in "confirming"')
  })

  it('without the limit of one token refresh for each run', () => {
    const machine = recipes.token(requestMachine).provide({ actions: { noteRefresh() {} } })
    expect(() => checkMachine(machine, { results: [1], failures })).toThrow(
      'again and again: the attempt fails with HttpError 401, the actor newToken succeeds.',
    )
  })

  it('without the limit on the checks of a job, if it is never done', () => {
    const never = { results: [{ status: 202 }], failures: [] }
    const machine = recipes.job(requestMachine)
    expect(() => checkMachine(machine, never)).not.toThrow()
    expect(() => checkMachine(machine.provide({ guards: { isJobOverdue: () => false } }), never)).toThrow(
      'it stays in "waitingForJob"',
    )
  })
})
