/**
 * Augment this to type the errors of every hook.
 *
 * @example
 * declare module 'xstate-async-hooks' {
 *   interface Register {
 *     error: HttpError | TimeoutError
 *   }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps fill it in
export interface Register {}

/** The type of a failure: `Error`, unless the app has augmented {@link Register}. */
export type AsyncError = Register extends { error: infer E } ? E : Error
