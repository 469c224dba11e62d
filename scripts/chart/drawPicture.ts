import Elk from 'elkjs/lib/elk.bundled.js'
import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { arrange } from '../../visualizer/devtools/chart/arrange'
import type { Diagram } from '../../visualizer/devtools/chart/Diagram'
import { Drawing } from '../../visualizer/devtools/chart/Drawing'
import type { Measure } from '../../visualizer/devtools/chart/Layout'
import { chartStyles } from '../../visualizer/devtools/styles/chartStyles'
import { themeStyles } from '../../visualizer/devtools/styles/themeStyles'

const MARGIN = 16

/** Monospaced fonts are all about 0.6 em wide, so the picture is the same whatever fonts this machine has. */
const measure: Measure = (text, style) => text.length * 0.6 * { name: 13, trigger: 12, detail: 11.5 }[style]

/** An SVG file of a diagram, drawn as the devtools draw it. */
export async function drawPicture(diagram: Diagram, title: string): Promise<string> {
  const layout = await arrange(new Elk(), diagram, 'columns', measure)
  const width = Math.ceil(layout.width) + 2 * MARGIN
  const height = Math.ceil(layout.height) + 2 * MARGIN
  const drawing = renderToStaticMarkup(createElement(Drawing, { layout })).replaceAll('<g ', '\n<g ')
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${title}</title>
<style>${themeStyles('svg')}${chartStyles()}.drawing { --sans: var(--mono); }
</style>
<rect width="100%" height="100%" rx="8" style="fill: var(--sunken)"/>
<g transform="translate(${MARGIN} ${MARGIN})">${drawing}</g>
</svg>
`
}
