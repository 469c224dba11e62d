// The request chart is typed from the inside too: a wrong name, or a wrong event, does not compile.
import { expectTypeOf } from 'vitest'
import type { SetupReturn } from 'xstate'
import { withEntry } from '../../src/machines/request/features/entry'
import type { ActionName, DelayName, GuardName } from '../../src/machines/request/names'
import { event } from '../../src/machines/request/setup'

const { createStateConfig } = withEntry

createStateConfig({
  on: { 'attempt.resolve': { guard: 'overlapsLayer', actions: { type: 'succeedRun', params: event } } },
  after: { backoff: { guard: 'canRetry', actions: 'planRetry' } },
})

// @ts-expect-error a misspelt guard
createStateConfig({ always: { guard: 'canRetyr' } })
// @ts-expect-error a misspelt action
createStateConfig({ entry: 'planRetyr' })
// @ts-expect-error an action that reads its event cannot go without it
createStateConfig({ on: { cancel: { actions: 'succeedRun' } } })
// @ts-expect-error an action on the wrong event
createStateConfig({ on: { cancel: { actions: { type: 'succeedRun', params: event } } } })
// @ts-expect-error a guard on the wrong event
createStateConfig({ on: { reset: { guard: { type: 'shouldDrop', params: event } } } })

// The public type is written by hand, and names just what the chart has.
type Names =
  typeof withEntry extends SetupReturn<any, any, any, any, infer A, infer G, infer D, any, any, any, any, any, any>
    ? { action: Exclude<keyof A, `~${string}`>; guard: Exclude<keyof G, `~${string}`>; delay: D }
    : never

expectTypeOf<Names['action']>().toEqualTypeOf<Exclude<ActionName, 'startPlainRun' | 'succeedPlainRun'>>()
expectTypeOf<Names['guard']>().toEqualTypeOf<Exclude<GuardName, 'isPlainCall' | 'isPlainRun'>>()
expectTypeOf<Names['delay']>().toEqualTypeOf<DelayName>()
