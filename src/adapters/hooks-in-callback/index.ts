'use client'

export { createActionsPackage } from './createActionsPackage'
export type { ActionsPackage, HookStateSubscriber, Suspender } from './types'
export { useHooksInCallback } from './useHooksInCallback'
