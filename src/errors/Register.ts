/**
 * Augment this to type the errors of every hook, and the `meta` option.
 *
 * @example
 * declare module 'xstate-async-hooks' {
 *   interface Register {
 *     error: HttpError | TimeoutError
 *     meta: { isQuiet?: boolean }
 *   }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps fill it in
export interface Register {}

/** The type of a failure: `Error`, unless the app has augmented {@link Register}. */
export type AsyncError = Register extends { error: infer E } ? E : Error

/** The type of the `meta` option: any object, unless the app has augmented {@link Register}. */
export type AsyncMeta = Register extends { meta: infer M } ? M : Record<string, unknown>
