import { chartFonts } from '../styles/chartStyles'
import { sansFonts } from '../styles/themeStyles'
import type { TextStyle } from './Layout'

let canvas: OffscreenCanvasRenderingContext2D | null | undefined

/** The width of a text in the panel's font, or a fair guess where there is no canvas. */
export function measureText(text: string, style: TextStyle): number {
  canvas ??= typeof OffscreenCanvas === 'undefined' ? null : new OffscreenCanvas(1, 1).getContext('2d')
  if (!canvas) return text.length * 7
  canvas.font = `${chartFonts[style]} ${sansFonts}`
  canvas.textRendering = 'geometricPrecision'
  return canvas.measureText(text).width
}
