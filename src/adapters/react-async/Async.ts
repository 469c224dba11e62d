import { createInstance, type GenericAsync } from './createInstance'

/**
 * React Async's `<Async>`, on the request chart. It takes the options of `useAsync` as props.
 *
 * @example
 * <Async promiseFn={loadUser} id={1}>
 *   <Async.Pending>Loading…</Async.Pending>
 *   <Async.Fulfilled<User>>{(user) => user.name}</Async.Fulfilled>
 * </Async>
 */
export const Async = /* @__PURE__ */ createInstance() as unknown as GenericAsync
