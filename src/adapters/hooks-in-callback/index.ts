'use client'

export { createActionsPackage, useHooksInCallback } from './createActionsPackage'
export type { ActionsPackage, HookStateSubscriber } from './createActionsPackage'
export type { Suspender } from './reader'
