import * as React from 'react'
import type { AsyncState } from '../../machines/request/state'
import { ResourceList, type Item } from './ResourceList'
import type { ResourceProps } from './ResourceProps'

/** One call site for each of these props: what each has rendered, and the array of their results. */
export function useResourceList(all: readonly ResourceProps[]): [items: Item[], results: AsyncState<unknown>[]] {
  const [list] = React.useState(() => new ResourceList())
  React.useSyncExternalStore(list.subscribe, list.getVersion, list.getServerVersion)
  const items = list.render(all)
  React.useInsertionEffect(() => list.commit(items))
  React.useEffect(() => list.afterCommit())
  return [items, list.resultsOf(items)]
}
