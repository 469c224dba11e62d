/** Weight and size, by the style of a text. */
export const chartFonts = { name: '600 13px', trigger: '400 12px', detail: '400 11.5px' }

/** A function, because a bundler cannot drop a template with substitutions that stands at the top of a module. */
export function chartStyles(): string {
  return `
.drawing text { fill: var(--text); text-rendering: geometricPrecision; font-variant-numeric: normal; }
.drawing .name { font: ${chartFonts.name} var(--sans); }
.drawing .trigger { font: ${chartFonts.trigger} var(--sans); }
.drawing .detail { font: ${chartFonts.detail} var(--sans); fill: var(--muted); }
.drawing rect { fill: var(--surface); stroke: var(--edge); }
.drawing circle { fill: var(--text); }
.drawing .compound rect { fill: var(--text); fill-opacity: 0.035; stroke: var(--edge); stroke-opacity: 0.45; }
.drawing :is(.compound, .junction, .any, .layers) .name { fill: var(--muted); }
.drawing :is(.junction, .any, .layers) rect { stroke-dasharray: 3 3; }
.drawing .shaft { fill: none; stroke: var(--edge); stroke-width: 1.1; }
.drawing .head { fill: var(--edge); }
.drawing .compound[data-active] rect { fill: var(--accent); fill-opacity: 0.06; stroke: var(--accent); stroke-opacity: 0.6; }
.drawing .compound[data-active] .name { fill: var(--accent); }
.drawing .state[data-active] rect { fill: var(--tone); stroke: var(--tone); stroke-opacity: 0.25; stroke-width: 7; paint-order: stroke; }
.drawing .state[data-active] :is(text, circle) { fill: var(--on-tone); }
.drawing .layers[data-active] rect { fill: var(--layer); fill-opacity: 0.1; stroke: var(--layer); stroke-dasharray: none; }
.drawing .layers[data-active] .name { fill: var(--layer); }
.drawing [data-marked] .shaft { stroke: var(--accent); stroke-width: 2; }
.drawing [data-marked] .head { fill: var(--accent); stroke: var(--accent); }
.drawing text[data-marked] { fill: var(--accent); font-weight: 600; }
`
}
