import { useEffect, useState } from 'react'
import { arrange } from '../chart/arrange'
import type { Diagram } from '../chart/Diagram'

import type { Layout } from '../chart/Layout'
import { loadElk } from '../chart/loadElk'
import { measureText } from '../chart/measureText'

type Outcome = { layouts: Layout[] } | { problem: 'missing' } | { problem: 'failed'; error: unknown }

const MAX_KEPT = 40
const outcomes = new Map<string, Promise<Outcome>>()

/** The ways to lay out a diagram. Until they are ready, those of the last diagram stay. Equal diagrams share them. */
export function useLayout(diagram: Diagram): Outcome | undefined {
  const text = JSON.stringify(diagram)
  const [outcome, setOutcome] = useState<Outcome>()
  useEffect(() => {
    let isCurrent = true
    if (!outcomes.has(text)) outcomes.set(text, draw(JSON.parse(text) as Diagram))
    void outcomes.get(text)!.then((next) => isCurrent && setOutcome(next))
    if (outcomes.size > MAX_KEPT) outcomes.delete(outcomes.keys().next().value!)
    return () => void (isCurrent = false)
  }, [text])
  return outcome
}

async function draw(diagram: Diagram): Promise<Outcome> {
  const elk = await loadElk()
  if (!elk) return { problem: 'missing' }
  try {
    const layouts = (['columns', 'row'] as const).map((arrangement) => arrange(elk, diagram, arrangement, measureText))
    return { layouts: await Promise.all(layouts) }
  } catch (error) {
    return { problem: 'failed', error }
  }
}
