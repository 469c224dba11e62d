/** The dock, its controls and its columns. An important rule on `:host` wins over any rule of the page. */
export const frameStyles = `
:host { all: initial !important; display: block !important; direction: ltr !important; }
:host::before, :host::after { content: none !important; }
@media print { :host { display: none !important; } }
* { box-sizing: border-box; scrollbar-width: thin; scrollbar-color: var(--line) transparent; }
h2, h3, p, ul, fieldset { margin: 0; padding: 0; border: 0; font: inherit; list-style: none; }
.devtools { font: 12px/16px var(--sans); color: var(--text); font-variant-numeric: tabular-nums; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }

button, select, input[type='search'] {
  height: 26px; padding: 0 9px; border: 1px solid var(--line); border-radius: 6px;
  background: var(--surface); color: inherit; font: inherit; white-space: nowrap;
}
button { display: inline-flex; flex: none; align-items: center; gap: 5px; cursor: pointer; }
select { padding: 0 4px; cursor: pointer; }
button:hover, select:hover { background: var(--hover); }
button:disabled, button[aria-disabled='true'] { opacity: 0.45; cursor: default; background: var(--surface); }
button[aria-pressed='true'], select[data-on] { border-color: var(--warning); background: var(--warning-soft); color: var(--warning); }
button.icon { width: 26px; padding: 0; justify-content: center; border-color: transparent; color: var(--muted); }
button.icon[aria-pressed='true'] { background: var(--accent-soft); color: var(--accent); }
button.danger { border-color: var(--error); background: var(--error); color: var(--on-tone); font-weight: 600; }
button.danger:focus-visible { outline-offset: 1px; }
button.link { height: auto; padding: 0; border: 0; background: none; color: var(--accent); }
label { display: inline-flex; align-items: center; gap: 5px; color: var(--muted); white-space: nowrap; cursor: pointer; }
input[type='checkbox'] { margin: 0; accent-color: var(--accent); outline-offset: 1px; }
::placeholder { color: var(--muted); }
.glyph { flex: none; width: 14px; height: 14px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.glyph.logo { width: 16px; height: 16px; color: var(--accent); }
.name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.empty { display: grid; place-content: center; gap: 6px; padding: 24px; color: var(--muted); text-align: center; }
code { font: 11.5px/16px var(--mono); }

.launcher {
  position: fixed; right: 16px; bottom: 16px; z-index: 2147483000; height: 32px; padding: 0 12px;
  border-radius: 16px; box-shadow: 0 2px 10px var(--shadow); font-weight: 600;
}
.conditions { color: var(--warning); }
.dock {
  position: fixed; inset: auto 0 0; z-index: 2147483000; display: flex; flex-direction: column; max-height: 100%;
  border-top: 1px solid var(--line); background: var(--surface); box-shadow: 0 -4px 18px -6px var(--shadow);
}
.resizer { position: absolute; inset: -4px 0 auto; z-index: 1; height: 7px; cursor: ns-resize; touch-action: none; }
.resizer:hover, .resizer:focus-visible { outline: 0; background: linear-gradient(transparent 2px, var(--accent) 2px 5px, transparent 5px); }

.top { display: flex; flex: none; flex-wrap: wrap; align-items: center; gap: 0 4px; padding: 0 8px 0 12px; border-bottom: 1px solid var(--line); }
.brand { display: flex; align-items: center; gap: 6px; width: 68px; font-size: 13px; font-weight: 650; }
.top input { width: 156px; margin-right: 8px; background: var(--sunken); }
.tabs { display: flex; }
.tabs button { height: 38px; padding: 0 12px; border: 0; border-radius: 0; color: var(--muted); font-weight: 600; }
.tabs [aria-selected='true'] { box-shadow: inset 0 -2px var(--accent); color: var(--text); }
.network { display: flex; gap: 6px; margin: 6px 6px 6px auto; }

.held { display: flex; flex: none; align-items: center; gap: 10px; height: 38px; padding: 0 12px; border-bottom: 1px solid var(--line); background: var(--warning-soft); white-space: nowrap; }
.held strong, .held > span { color: var(--warning); }
.held ul { display: flex; gap: 6px; overflow-x: auto; scrollbar-width: none; }
.held li { display: flex; flex: none; align-items: center; gap: 4px; height: 26px; padding: 0 2px 0 9px; border: 1px solid var(--line); border-radius: 6px; background: var(--surface); }
.held li .name { max-width: 180px; font-weight: 600; }
.held li button { height: 20px; padding: 0 5px; border: 0; color: var(--accent); }
.held li button + button { color: var(--error); }

.body, .main { display: flex; flex: 1; min-width: 0; min-height: 0; }
.actors { display: flex; flex: none; width: 248px; border-right: 1px solid var(--line); }
.stage, .timeline, .cache { display: flex; flex: 1; flex-direction: column; min-width: 0; }
.details { display: flex; flex: none; flex-direction: column; width: 288px; border-left: 1px solid var(--line); }
.bar { position: relative; display: flex; flex: none; flex-wrap: wrap; align-items: center; gap: 4px 8px; min-height: 38px; padding: 5px 8px 5px 12px; border-bottom: 1px solid var(--line); }
.bar h2 { max-width: 40%; overflow: hidden; font-size: 13px; font-weight: 650; text-overflow: ellipsis; white-space: nowrap; }
.bar fieldset { display: flex; flex-wrap: wrap; gap: 6px; min-width: 0; margin-left: auto; }
.badge { padding: 1px 8px; border-radius: 9px; background: color-mix(in srgb, var(--tone) 12%, transparent); color: var(--tone); font-size: 11px; font-weight: 600; }
.question {
  position: absolute; top: calc(100% + 4px); right: 8px; z-index: 2; display: grid; gap: 8px; width: 300px; padding: 12px;
  border: 1px solid var(--line); border-radius: 8px; background: var(--surface); box-shadow: 0 6px 24px var(--shadow);
}
.question.test { width: min(680px, calc(100% - 16px)); }
.question textarea {
  height: min(240px, 30vh); padding: 8px; border: 1px solid var(--line); border-radius: 6px; resize: none;
  background: var(--sunken); color: inherit; font: 11.5px/16px var(--mono); white-space: pre;
}
.question p { color: var(--muted); }
.question code { max-height: 80px; overflow: hidden; overflow-wrap: anywhere; }
.question div { display: flex; justify-content: flex-end; gap: 6px; }

@media (max-width: 900px) {
  .body { flex-direction: column; overflow-y: auto; }
  .main { flex: none; height: 100%; min-height: 320px; }
  .details { width: auto; height: 420px; border-top: 1px solid var(--line); border-left: 0; }
}
@media (max-width: 600px) {
  .main { flex-direction: column; height: 480px; }
  .actors { width: auto; height: 110px; border-right: 0; border-bottom: 1px solid var(--line); }
  .timeline, .cache { min-height: 0; }
  .top input { flex: 1; width: 60px; }
}
`
