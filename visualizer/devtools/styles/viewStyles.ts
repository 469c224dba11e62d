/** Lists, the timeline and the viewer of values. */
export const viewStyles = `
.list { flex: 1; min-width: 0; min-height: 0; overflow: hidden auto; overscroll-behavior: contain; overflow-anchor: none; }
[role='option'] { display: flex; cursor: pointer; }
[role='option']:hover { background: var(--sunken); }
[role='option'][aria-selected='true'] { background: var(--accent-soft); box-shadow: inset 2px 0 var(--accent); }
.list[aria-activedescendant]:focus-visible { outline: 0; }
.list:focus-visible [aria-selected='true'] { outline: 2px solid var(--accent); outline-offset: -2px; }

.actor { display: grid; flex: 1; grid-template-columns: 8px 1fr auto; place-content: center stretch; align-items: center; gap: 1px 8px; min-width: 0; padding: 0 10px 0 12px; }
.actor[data-child] { padding-left: 28px; }
.actor[data-gone] .name { color: var(--muted); font-weight: 400; }
.actor[data-gone] .dot { background: none; box-shadow: inset 0 0 0 1px var(--edge); }
.actor .name { font-weight: 600; }
.dot { width: 8px; height: 8px; border-radius: 50%; background: var(--tone); }
.kind, .facts { color: var(--muted); font-size: 11px; }
.kind[data-tone] { color: var(--tone); font-weight: 600; }
.facts { grid-column: 2 / 4; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

.entry { display: grid; flex: 1; grid-template-columns: minmax(90px, 1fr) repeat(4, minmax(0, 110px)); align-items: center; gap: 10px; min-width: 0; padding: 0 12px; white-space: nowrap; }
.entry > span { display: flex; align-items: center; gap: 6px; overflow: hidden; color: var(--muted); }
.entry.call { grid-template-columns: minmax(90px, 1fr) 100px minmax(0, 1fr); }
.entry .dot { flex: none; }
.entry.heading { flex: none; height: 28px; overflow: hidden; border-bottom: 1px solid var(--line); font-size: 11px; font-weight: 600; }

.details section { display: flex; flex: 1; flex-direction: column; min-height: 0; }
.details header { display: flex; flex: none; align-items: center; justify-content: space-between; height: 38px; padding: 0 8px 0 12px; border-bottom: 1px solid var(--line); }
.details header[data-past] { background: var(--warning-soft); color: var(--warning); }
.details header button { color: var(--text); }
.details h3 { font-weight: 650; }
.details .events header { height: 32px; border-top: 1px solid var(--line); }
.event { display: flex; flex: 1; align-items: center; gap: 8px; min-width: 0; padding: 0 10px 0 12px; font: 11px/16px var(--mono); }
.event time, .event .to { color: var(--muted); }
.event time { font-size: 10px; }
.event .to { flex: 1 0 30px; overflow: hidden; font-family: var(--sans); text-align: right; text-overflow: ellipsis; white-space: nowrap; }

.values > ul { flex: 1; padding: 6px 8px; overflow: auto; overscroll-behavior: contain; font: 11px/18px var(--mono); overflow-wrap: anywhere; }
.values ul ul { margin-left: 6px; padding-left: 5px; border-left: 1px solid var(--line); }
.leaf { padding-left: 16px; }
.branch { display: flex; align-items: start; gap: 2px; width: 100%; height: auto; padding: 0; border: 0; border-radius: 3px; text-align: left; white-space: normal; }
.branch > span:has([data-kind='object']) { overflow: hidden; color: var(--muted); text-overflow: ellipsis; white-space: nowrap; }
.branch .glyph { margin-top: 2px; padding: 1px; color: var(--muted); }
.branch[aria-expanded='true'] .glyph { rotate: 90deg; }
.key { color: var(--text); }
.key::after { content: ':'; color: var(--muted); }
.values [data-kind='string'] { color: var(--success); }
.values [data-kind='number'] { color: var(--accent); }
.values [data-kind='keyword'] { color: var(--layer); }
.values [data-kind='error'] { color: var(--error); }
.values [data-kind='object'], .values [data-kind='note'] { color: var(--muted); }

.canvas { display: grid; flex: 1; min-height: 0; background: var(--sunken); }
.canvas strong { color: var(--text); font-size: 13px; }
.canvas code { justify-self: center; padding: 5px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--surface); color: var(--text); user-select: all; }
.all { display: grid; grid-template-columns: 1fr minmax(220px, 34%); min-height: 0; }
.all [data-state] { cursor: pointer; }
.all .drawing [data-chosen]:not(.state[data-active]) rect { stroke: var(--accent); stroke-opacity: 1; stroke-width: 2; }
.transitions { display: flex; flex-direction: column; min-width: 0; min-height: 0; border-left: 1px solid var(--line); background: var(--surface); }
.transitions select { flex: none; margin: 6px 8px; }
.transitions div { flex: 1 1 0; padding: 0 10px 8px; overflow-y: auto; overscroll-behavior: contain; }
.transitions h3 { margin: 8px 0 2px; font-weight: 650; }
.transitions h3:first-child { margin-top: 0; color: var(--accent); }
.transitions li { padding: 2px 0 2px 12px; text-indent: -12px; overflow-wrap: anywhere; }
.transitions :is(span, p) { color: var(--muted); }
.transitions strong { font-size: inherit; font-weight: 600; }
.layered { display: grid; grid-template-rows: 1fr auto; min-height: 0; }
.layered section { display: flex; gap: 10px; padding: 8px 12px; color: var(--muted); }
.layered h3 { flex: none; line-height: 18px; }
.layered ul { display: flex; flex-wrap: wrap; gap: 4px; }
.viewport { position: relative; overflow: hidden; }
.viewport > svg { position: absolute; width: 100%; height: 100%; cursor: grab; touch-action: none; user-select: none; }
.viewport > svg:active { cursor: grabbing; }
.zoom { position: absolute; right: 8px; bottom: 8px; display: flex; border: 1px solid var(--line); border-radius: 7px; background: var(--surface); }
.recent { display: flex; flex: none; align-items: center; gap: 12px; height: 40px; padding: 0 12px; border-top: 1px solid var(--line); color: var(--muted); }
.recent .track { align-self: start; height: 41px; margin-top: -1px; background: linear-gradient(var(--line), var(--line)) 0 19px / 100% 1px no-repeat; }

.track { position: relative; flex: 1; height: 44px; overflow: hidden; }
.span { --tone: var(--accent); border-radius: 3px; background: var(--tone); color: var(--on-tone); }
.track .span { position: absolute; top: 10px; display: flex; flex-wrap: wrap; justify-content: center; min-width: 3px; height: 18px; overflow: hidden; font-size: 10px; font-weight: 600; line-height: 18px; white-space: nowrap; }
/* A name that does not fit beside the empty strut wraps out of sight, and so is never cut. */
.span[data-name]::before { height: 100%; content: ''; }
.span[data-name]::after { padding: 0 3px; content: attr(data-name); }
.track .span[data-kind='attempt'] { z-index: 1; }
.track .span[data-kind='layer'] { top: 30px; height: 3px; }
.span[data-kind='stream'] { --tone: var(--stream); }
.span[data-kind='attempt'][data-outcome='succeeded'] { --tone: var(--success); }
.span[data-outcome='failed'] { --tone: var(--error); }
.span[data-kind='attempt'][data-outcome='cancelled'] { --tone: var(--muted); }
.span[data-kind='layer'] { --tone: var(--layer); }
.span[data-outcome='rolled back'] { background: repeating-linear-gradient(90deg, var(--tone) 0 4px, transparent 4px 7px); }
.span:is([data-kind='backoff'], [data-kind='pause'], [data-kind='poll'], [data-kind='wait']) { background: color-mix(in srgb, var(--tone) 16%, var(--surface)); color: var(--tone); }
.span[data-kind='backoff'] { --tone: var(--warning); }
.span[data-kind='poll'] { --tone: var(--muted); }
.span.span[data-kind='pause'] { --tone: var(--warning); background: repeating-linear-gradient(135deg, color-mix(in srgb, var(--tone) 20%, var(--surface)) 0 3px, var(--surface) 3px 6px); }
.cursor { position: absolute; inset-block: 2px; z-index: 2; width: 2px; margin-left: -1px; border-radius: 1px; background: var(--text); }

.timeline { --names: 248px; }
.timeline .actor { flex: none; width: var(--names); }
.timeline .track { margin-right: 12px; background: linear-gradient(90deg, var(--line) 1px, transparent 1px) 0 0 / 20% 100%; box-shadow: inset -1px 0 var(--line); }
.timeline .list, .axis, .cache .list, .entry.heading { scrollbar-gutter: stable; }
.range { display: flex; gap: 6px; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 12px; margin: 0 4px 0 auto; color: var(--muted); font-size: 11px; }
.legend li { display: flex; align-items: center; gap: 5px; }
.legend .span { width: 14px; height: 10px; }
.legend .span[data-kind='layer'] { height: 3px; }
.axis { display: flex; flex: none; padding: 0 12px 0 var(--names); overflow: hidden; border-bottom: 1px solid var(--line); color: var(--muted); font-size: 10px; line-height: 20px; white-space: nowrap; }
.axis span { flex: 1; min-width: 0; padding-left: 5px; border-left: 1px solid var(--line); }
@media (max-width: 600px) {
  .timeline { --names: 150px; }
  .entry { grid-template-columns: minmax(0, 1fr) 72px 72px 60px; }
  .entry > :last-child { display: none; }
}
`
