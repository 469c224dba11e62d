export type Look = 'running' | 'waiting' | 'ended' | 'failed' | 'data'

// A picture brings its own background, because a page's theme need not be the system's.
const STYLE = `
  text { font: 13px system-ui, sans-serif; fill: #1f2328; dominant-baseline: central }
  .card { fill: #fff; stroke: #d1d9e0 } .rule { stroke: #d1d9e0 } .name { font-weight: 600 } .note { fill: #59636e }
  .running { fill: #c8e6ff; stroke: #0969da } .data { fill: #d3f5dc; stroke: #1a7f37 }
  .failed { fill: #ffd8d6; stroke: #cf222e } .ended { fill: #e6eaef; stroke: #818b98 }
  .waiting { fill: none; stroke: #818b98; stroke-dasharray: 4 3 }
  @media (prefers-color-scheme: dark) {
    text { fill: #f0f6fc } .card { fill: #151b23; stroke: #3d444d } .rule { stroke: #3d444d } .note { fill: #9198a1 }
    .running { fill: #0c2d6b; stroke: #4493f8 } .data { fill: #113a1f; stroke: #3fb950 }
    .failed { fill: #5a1a1d; stroke: #f85149 } .ended { fill: #2a313c }
  }`

const WIDTH = 800
const LEFT = 130
const PIXELS_PER_MS = 0.7

export const xOf = (ms: number): number => Math.round(LEFT + ms * PIXELS_PER_MS)

export const text = (x: number, y: number, words: string, look = ''): string =>
  `<text x="${x}" y="${y}" class="${look}">${words}</text>`

export const rule = (y: number): string => `<path class="rule" d="M16 ${y}H${WIDTH - 16}"/>`

/** A span of time, centred on `y`. */
export function bar(from: number, to: number, y: number, look: Look, label: string): string {
  const x = xOf(from)
  const box = `<rect class="${look}" x="${x + 1}" y="${y - 10}" width="${Math.max(xOf(to) - x - 2, 2)}" height="20" rx="4"/>`
  return box + text(x + 8, y, label)
}

export function picture(title: string, height: number, parts: string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n')
}
