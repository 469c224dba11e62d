import { expectTypeOf } from 'vitest'
import { setup } from 'xstate'
import { fromTask } from 'xstate-async-hooks/core'

const charge = fromTask(async (_, cents: number) => ({ receipt: `${cents}` }), {
  onSuccess(data, [cents]) {
    expectTypeOf([data.receipt, cents] as const).toEqualTypeOf<readonly [string, number]>()
  },
})
const { createMachine } = setup({ actors: { charge, ping: fromTask(() => 'pong') } })

createMachine({
  invoke: {
    src: 'charge',
    input: [42],
    onDone: { actions: ({ event }) => expectTypeOf(event.output).toEqualTypeOf<{ receipt: string }>() },
  },
})
createMachine({ invoke: { src: 'ping' } })
// @ts-expect-error the argument is a number
createMachine({ invoke: { src: 'charge', input: ['42'] } })
// @ts-expect-error the input is missing
createMachine({ invoke: { src: 'charge' } })
// @ts-expect-error a single run does not poll
fromTask(() => 1, { poll: 1000 })
