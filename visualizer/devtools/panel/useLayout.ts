import { useEffect, useState } from 'react'
import { arrange } from '../chart/arrange'
import type { Diagram } from '../chart/Diagram'
import type { Layout } from '../chart/Layout'
import { loadElk } from '../chart/loadElk'
import { measureText } from '../chart/measureText'

type Outcome = { layouts: Layout[] } | { problem: 'missing' } | { problem: 'failed'; error: unknown }

const MAX_KEPT = 40
/** ELK blocks the page while it works, and a larger chart never fits in a row. */
const MAX_ARROWS_IN_ROW = 16
const jobs = /* @__PURE__ */ new Map<string, { done: Promise<Outcome>; outcome?: Outcome }>()

/**
 * The ways to lay out a diagram, which equal diagrams share. Until they are ready, the last ones stay on show if they
 * were for the same `subject`.
 */
export function useLayout(diagram: Diagram, subject: string): Outcome | undefined {
  const text = JSON.stringify(diagram)
  const [last, setLast] = useState<{ subject: string; outcome: Outcome }>()
  useEffect(() => {
    let isCurrent = true
    const job = jobs.get(text) ?? { done: draw(JSON.parse(text) as Diagram) }
    jobs.set(text, job)
    if (jobs.size > MAX_KEPT) jobs.delete(jobs.keys().next().value!)
    void job.done.then((outcome) => {
      job.outcome = outcome
      if (isCurrent) setLast({ subject, outcome })
    })
    return () => void (isCurrent = false)
  }, [text, subject])
  return jobs.get(text)?.outcome ?? (last?.subject === subject ? last.outcome : undefined)
}

async function draw(diagram: Diagram): Promise<Outcome> {
  const elk = await loadElk()
  if (!elk) return { problem: 'missing' }
  try {
    const layouts = [await arrange(elk, diagram, 'columns', measureText)]
    if (diagram.arrows.length <= MAX_ARROWS_IN_ROW) layouts.push(await arrange(elk, diagram, 'row', measureText))
    return { layouts }
  } catch (error) {
    return { problem: 'failed', error }
  }
}
