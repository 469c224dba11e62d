import { expect, test } from 'vitest'
import { checkSamples } from '../../scripts/docs/checkSamples.js'

// An augmentation reaches every file of a program, so this one cannot live in test/types.
const augmentedApp = (entry: string) => `
  import { expectTypeOf } from 'vitest'
  import { createCache, useAsync, useAsyncCallback, type HttpError } from 'xstate-async-hooks'

  declare module '${entry}' {
    interface Register {
      error: HttpError
      meta: { isQuiet?: boolean }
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

  createCache().on('error', ({ error, meta }) => {
    expectTypeOf(error).toEqualTypeOf<HttpError>()
    expectTypeOf(meta?.isQuiet).toEqualTypeOf<boolean | undefined>()
  })
  // @ts-expect-error
  useAsyncCallback(() => 1, { meta: { isQuiet: 'yes' } })
`

test.each(['xstate-async-hooks', 'xstate-async-hooks/core'])(
  'augmenting Register in %s types every error, and meta',
  (entry) => {
    expect(checkSamples([{ file: 'app.ts', fenceLine: 0, extension: 'ts', code: augmentedApp(entry) }])).toEqual([])
  },
  120_000,
)
