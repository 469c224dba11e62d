export type { Cache, CacheOptions } from './cache/types'
export { createCache } from './cache/createCache'
export { createResource } from './cache/createResource'
export { dehydrate, hydrate } from './cache/storage/hydration'
export { persistCache, type Persistence, type PersistOptions } from './cache/storage/persistCache'
export type { PersistStorage } from './cache/storage/StorageSlot'
export type { AnyResource, AnyResourceKey, Resource, ResourceKey, ResourceOptions } from './cache/types'
export type { Environment, EnvironmentEvent } from './environment/Environment'
export {
  CancelledError,
  CircuitOpenError,
  HttpError,
  isCancelled,
  ParseError,
  TimeoutError,
  type CancelReason,
} from './errors/classes'
export { LoopError } from './errors/LoopError'
export type { AsyncError, Register } from './errors/Register'
export { fetchData, type FetchInit } from './http/fetchData'
export { breakerMachine } from './machines/breaker/breakerMachine'
export type { BreakerContext, BreakerEvent, BreakerInput, BreakerMachine } from './machines/breaker/types'
export type { ExtendedMachine } from './machines/extend/extendedTypes'
export { extendMachine } from './machines/extend/extendMachine'
export type { ExtensionScope } from './machines/extend/Extension'
export { layerMachine, type LayerMachine } from './machines/layer/layerMachine'
export { poolMachine } from './machines/pool/poolMachine'
export type { PoolActor, PoolMachine } from './machines/pool/types'
export type { PublicContext as RequestContext } from './machines/request/state'
export type { RequestEvent } from './machines/request/events'
export type { AnyRequestMachine, RequestActor, RequestInput, RequestMachine } from './machines/request/types'
export type { Concurrency, Inspector, ReadOptions, WriteOptions } from './machines/request/types'
export { requestMachine } from './machines/request/machine'
export type { AsyncState, Phase, Status } from './machines/request/state'
export type { Invalidatable, Patch, Target } from './machines/request/target'
export type { Observer, Source, Task, TaskContext } from './machines/request/task'
export { isTransient, type RetryOptions } from './policies/retry'
export type { AsyncActions } from './runtime/actions'
export { createCircuitBreaker, type CircuitBreaker, type CircuitBreakerOptions } from './runtime/createCircuitBreaker'
export { createRead, createRequest, type ReadHandle, type RequestHandle } from './runtime/createRequest'
export { stream, type Sink } from './runtime/stream'
export { connectStately } from './runtime/connectStately'
export { fromTask, type TaskLogicOptions } from './runtime/fromTask'
