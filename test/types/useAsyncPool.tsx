import type { ReactElement } from 'react'
import { expectTypeOf } from 'vitest'
import { requestMachine, useAsyncPool, type AsyncState } from 'xstate-async-hooks'
import { withUndo } from 'xstate-async-hooks/recipes'

const machine = withUndo(requestMachine)

export function Uploads(): ReactElement {
  const uploads = useAsyncPool(async (_, file: File, _folder: number) => file.size, {
    key: (file) => file.name,
    onSuccess: (size, [file]) => size + file.size,
  })
  expectTypeOf(uploads.lanes).toEqualTypeOf<ReadonlyMap<string, AsyncState<number, [file: File, _folder: number]>>>()
  expectTypeOf(uploads.runAsync).returns.toEqualTypeOf<Promise<number>>()
  const lane = uploads.lanes.get('a')
  if (lane?.status === 'success') expectTypeOf(lane.data).toEqualTypeOf<number>()
  // @ts-expect-error keys are strings
  uploads.cancel(1)
  // @ts-expect-error not a file
  uploads.run('a', 1)
  // @ts-expect-error the plain chart has no such event
  uploads.send('a', { type: 'undo' })

  const numbered = useAsyncPool(() => 'done', { machine })
  numbered.send(1, { type: 'undo' })
  numbered.matches(1, 'undoable')
  // @ts-expect-error no such state
  numbered.matches(1, 'confirming')

  return <button onClick={uploads.cancel} />
}
