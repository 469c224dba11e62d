import type { ComponentType, ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import type { Library } from './libraries'

const FAN_OUT = 10

interface BranchProps {
  Site: ComponentType<{ index: number }>
  first: number
  size: number
}

/** A tree, since one flat list would measure React and not the hook. */
function Branch({ Site, first, size }: BranchProps): ReactNode {
  const part = size / FAN_OUT
  const children = Array.from({ length: FAN_OUT }, (_, child) =>
    part === 1 ? (
      <Site key={child} index={first + child} />
    ) : (
      <Branch key={child} Site={Site} first={first + child * part} size={part} />
    ),
  )
  return <div>{children}</div>
}

export interface Tree {
  render(): void
  /** Throws unless each site shows what `expected` gives for its index. */
  check(expected: (index: number) => string): void
  close(): void
}

/** Makes a tree of `size` sites, a power of ten. It is kept off the page, so that layout is not measured. */
export function createTree(library: Library, Site: BranchProps['Site'], size: number): Tree {
  const container = document.createElement('div')
  const root = createRoot(container)
  const { wrap, close } = library.open()
  return {
    render: () => flushSync(() => root.render(wrap(<Branch Site={Site} first={0} size={size} />))),
    check(expected) {
      const texts = Array.from(container.querySelectorAll('p'), (site) => site.textContent)
      const wrong = texts.findIndex((text, index) => text !== expected(index))
      if (texts.length !== size) throw new Error(`${texts.length} of ${size} sites were rendered.`)
      if (wrong >= 0) throw new Error(`Site ${wrong} shows "${texts[wrong]}", not "${expected(wrong)}".`)
    },
    close() {
      root.unmount()
      close?.()
    },
  }
}

/** Lets the event loop turn until `isDone`, without the 4 ms that nested timers cost. */
export function until(isDone: () => boolean): Promise<void> {
  const { port1, port2 } = new MessageChannel()
  const deadline = performance.now() + 120_000
  return new Promise((resolve, reject) => {
    port1.onmessage = () => {
      if (isDone()) resolve()
      else if (performance.now() > deadline) reject(new Error('The scenario never finished.'))
      else port2.postMessage(0)
    }
    port2.postMessage(0)
  })
}
