import { expect, test } from 'vitest'
import { checkSamples } from '../../scripts/docs/checkSamples.js'

// An augmentation reaches every file of a program, so this one cannot live in test/types.
const augmentedApp = (entry: string) => `
  import { expectTypeOf } from 'vitest'
  import { useAsync, useAsyncCallback, type HttpError } from 'xstate-async-hooks'

  declare module '${entry}' {
    interface Register {
      error: HttpError
    }
  }

  const read = useAsync(() => 1, [], {
    onError: (error) => expectTypeOf(error).toEqualTypeOf<HttpError>(),
    retry: { when: (error) => error.status > 499 },
  })
  if (read.status === 'error') expectTypeOf(read.error).toEqualTypeOf<HttpError>()
  expectTypeOf(useAsyncCallback(() => 1).lastError).toEqualTypeOf<HttpError | undefined>()
  // @ts-expect-error
  read.setError(new Error())
`

test.each(['xstate-async-hooks', 'xstate-async-hooks/core'])(
  'augmenting Register in %s types every error',
  (entry) => {
    expect(checkSamples([{ file: 'app.ts', fenceLine: 0, extension: 'ts', code: augmentedApp(entry) }])).toEqual([])
  },
  120_000,
)
