import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { findSample } from '../../support/samples'

/** The guide's sample, with the example's resource and component in place of those that it only declares. */
const sample = findSample('guides/rendering-on-the-server', 'function Prefetched')
  .replace(/^declare const orders.*/m, "import { orders } from '../resources'")
  .replace(/^declare function Orders.*/m, "import { Orders } from '../Account'")

/** The hooks that the guide allows outside a boundary. */
const hooks = `'use client'
import * as hooks from 'xstate-async-hooks'

const task = async () => 'loaded'
const resource = hooks.createResource('resource', task)

export default function Page() {
  hooks.useAsyncPool(task)
  hooks.useAsyncEffect(async () => {}, [])
  const results = [
    hooks.useAsync(task, [], { poll: 60_000, retry: 3 }),
    hooks.useAsyncPages(task, [], { firstPage: 0, nextPage: () => undefined }),
    hooks.useFetch('/api/profile'),
    hooks.useResource(resource()),
    ...hooks.useResources([resource()]),
    hooks.useAsyncCallback(task),
  ]
  return <main>{results.map(({ status }) => status).join(' ')}</main>
}`

/** The hooks that read the clock as they render, each inside a boundary, as the guide asks. */
const boundaries = `'use client'
import { Suspense } from 'react'
import { createResource, useSuspenseResource } from 'xstate-async-hooks'
import { useAsync } from 'xstate-async-hooks/react-async'

const task = async () => 'loaded'
const resource = createResource('resource', task)
const Suspending = () => <p>{useSuspenseResource(resource()).data}</p>
const DropIn = () => <p>{useAsync({ promiseFn: task }).data}</p>

export default function Page() {
  return <main><Suspense><Suspending /></Suspense><Suspense><DropIn /></Suspense></main>
}`

/** Adds the pages `/sample`, `/hooks` and `/boundaries` to a copy of the example. */
export function addPages(folder: string): void {
  for (const [name, code] of Object.entries({ sample, hooks, boundaries })) {
    mkdirSync(join(folder, 'app', name))
    writeFileSync(join(folder, 'app', name, 'page.tsx'), code)
  }
}
