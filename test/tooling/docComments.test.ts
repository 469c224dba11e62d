import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readDeclarations } from '../../scripts/api/readDeclarations'
import { createFolder } from '../support/createFolder'

test('each export needs a doc comment, and each overload of a hook an example', { timeout: 60_000 }, () => {
  const withExample = '/**\n * Does it.\n * @example\n * use()\n */'
  const source = `
    /** Is fine. */
    export interface Described {}
    // An editor does not show this.
    export interface Bare {}
    /** Is no hook. */
    export declare function user(): void
    /** Does it. */
    export declare const useBare: () => void
    ${withExample}
    export declare function useFine(): void
    ${withExample}
    export declare function useHalf(): void
    /** Does it too. */
    export declare function useHalf(id: number): void`
  const { entries } = readDeclarations({ lib: join(createFolder({ 'lib.d.ts': source }), 'lib.d.ts') })

  expect(Object.fromEntries(entries[0].exports.map(({ name, commentFault }) => [name, commentFault]))).toEqual({
    Described: undefined,
    Bare: 'has no doc comment',
    user: undefined,
    useBare: 'has no @example',
    useFine: undefined,
    useHalf: 'has no @example on one of its overloads',
  })
})
