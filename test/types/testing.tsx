import { createBrowserInspector, createWebSocketInspector } from '@statelyai/inspect'
import { expectTypeOf } from 'vitest'
import { connectStately, createRead, useAsync } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask, recordStates } from 'xstate-async-hooks/testing'

const task = createTestTask<string, [id: number]>()
const read = createRead(task, [1], { environment: createTestEnvironment() })
expectTypeOf(read.getState().data).toEqualTypeOf<string | undefined>()
expectTypeOf(task.calls[0]!.args).toEqualTypeOf<[id: number]>()
// @ts-expect-error the data is text
void task.calls[0]!.resolve(1)

recordStates(read.actor)
export const useStates = () => recordStates(useAsync(task, [1]))

createRead(task, [1], { inspect: createBrowserInspector().inspect })
createRead(task, [1], { inspect: connectStately(createBrowserInspector, { iframe: null }) })
connectStately(createWebSocketInspector)
// @ts-expect-error no such option
connectStately(createBrowserInspector, { frame: null })
// @ts-expect-error it takes the function, not its result
connectStately(createBrowserInspector())
