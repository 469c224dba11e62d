import fc from 'fast-check'

export type Step = [name: string, value?: any]

/** A request's options, and what then happens to it. It is plain data, so a failure prints as a test case. */
export interface Scenario {
  kind: 'read' | 'write'
  options: Record<string, any>
  steps: Step[]
}

const step = (name: string, value?: fc.Arbitrary<unknown>): fc.Arbitrary<Step> =>
  value ? fc.tuple(fc.constant(name), value) : fc.constant([name])

const weighted = (weight: number, arbitrary: fc.Arbitrary<Step>) => ({ weight, arbitrary })
const oneOf = fc.constantFrom
const duration = oneOf(0, 10, 50, 200)

function stepsOf(kind: Scenario['kind']): fc.Arbitrary<Step[]> {
  const action = fc.oneof(
    weighted(4, step('run', oneOf(1, 2, 3))),
    weighted(kind === 'read' ? 3 : 0, step('setArgs', oneOf(1, 2, 3, null))),
    weighted(3, oneOf<Step>(['reload'], ['cancel'], ['reset'], ['setData'], ['setError'])),
  )
  // Attempts are counted back from the newest, so that most answers are on time and some are late.
  const attempt = oneOf(0, 0, 0, 1, 2)
  const any = fc.oneof(
    weighted(8, action),
    weighted(2, step('inNextCallback', action)),
    weighted(3, step('resolve', attempt)),
    weighted(3, step('reject', attempt)),
    weighted(1, step('progress', attempt)),
    weighted(1, step('nextTask', oneOf('returns', 'throws'))),
    weighted(4, step('advance', duration)),
    weighted(3, fc.oneof(step('setOnline', fc.boolean()), step('setVisible', fc.boolean()), step('focus'))),
  )
  return fc.array(any, { maxLength: 40, size: 'max' })
}

function optionsOf(kind: Scenario['kind']): fc.Arbitrary<Scenario['options']> {
  const all = {
    retry: fc.record({ limit: oneOf(1, 2), delay: duration }),
    timeout: oneOf(10, 50, 200),
    poll: oneOf(10, 50),
    pollWhenHidden: fc.boolean(),
    waitForOnline: fc.boolean(),
    initialData: fc.constant({ from: 'initialData' }),
    loadingDelay: duration,
    minLoading: duration,
    ...(kind === 'read'
      ? {
          concurrency: oneOf('restart', 'queueLatest'),
          keepPreviousData: fc.boolean(),
          reloadOnMount: fc.boolean(),
          reloadOnFocus: duration,
          reloadOnReconnect: fc.boolean(),
        }
      : { concurrency: oneOf('restart', 'queueLatest', 'drop', 'once'), optimistic: fc.boolean() }),
  }
  const delay = fc.oneof(fc.constant({}), fc.record({ debounce: duration }), fc.record({ throttle: duration }))
  const often = Object.entries(all).map(([name, value]) => fc.oneof(fc.constant({}), fc.record({ [name]: value })))
  return fc.tuple(delay, ...often).map((parts) => Object.assign({}, ...parts))
}

export const scenarios = (kind: Scenario['kind']): fc.Arbitrary<Scenario> =>
  fc.record({ kind: fc.constant(kind), options: optionsOf(kind), steps: stepsOf(kind) }, { noNullPrototype: true })
