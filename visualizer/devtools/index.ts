'use client'

export { AsyncDevtools, AsyncDevtoolsInProduction, type AsyncDevtoolsProps } from './AsyncDevtools'
