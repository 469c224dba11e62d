import { useEffect, useState } from 'react'
import type { ELK } from 'elkjs'
import { arrange } from '../chart/arrange'
import type { Diagram } from '../chart/Diagram'
import type { Layout, TextStyle } from '../chart/Layout'
import { chartFonts } from '../styles/chartStyles'
import { sansFonts } from '../styles/themeStyles'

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

let loading: Promise<ELK | undefined> | undefined

/** The layout engine, or `undefined` if the app has not installed this optional peer. */
function loadElk(): Promise<ELK | undefined> {
  return (loading ??= importElk())
}

async function importElk(): Promise<ELK | undefined> {
  // Bundlers let a missing module pass only in this form: an awaited import, directly inside `try`.
  try {
    const { default: Elk } = await import('elkjs/lib/elk.bundled.js')
    return new Elk()
  } catch {
    return undefined
  }
}

let canvas: OffscreenCanvasRenderingContext2D | null | undefined

/** The width of a text in the panel's font, or a fair guess where there is no canvas. */
export function measureText(text: string, style: TextStyle): number {
  canvas ??= typeof OffscreenCanvas === 'undefined' ? null : new OffscreenCanvas(1, 1).getContext('2d')
  if (!canvas) return text.length * 7
  canvas.font = `${chartFonts[style]} ${sansFonts}`
  canvas.textRendering = 'geometricPrecision'
  return canvas.measureText(text).width
}
