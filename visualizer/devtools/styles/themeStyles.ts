export const sansFonts = "-apple-system, BlinkMacSystemFont, 'Segoe UI', Inter, Roboto, system-ui, sans-serif"

const light = `
  color-scheme: light;
  --surface: #ffffff; --sunken: #f6f7f9; --hover: #eef0f4; --line: #dfe2e8; --edge: #858d9d;
  --text: #1b2030; --muted: #5c6578; --on-tone: #ffffff; --shadow: #1b203026;
  --accent: #3157e0; --accent-soft: #e8edff;
  --success: #137a4a; --error: #c92f3c; --warning: #9a5b00; --warning-soft: #fff3d9; --layer: #8140d6; --stream: #0a7686;
`

const dark = `
  color-scheme: dark;
  --surface: #1a1d26; --sunken: #13151c; --hover: #252a36; --line: #303644; --edge: #737d92;
  --text: #e7eaf2; --muted: #9ba4b8; --on-tone: #10131a; --shadow: #00000080;
  --accent: #86a3ff; --accent-soft: #232d4f;
  --success: #56cf95; --error: #ff8189; --warning: #f0b654; --warning-soft: #372c16; --layer: #c39bff; --stream: #55cbdc;
`

/** The colours and fonts, as variables on `root`. Its `data-theme` overrides the system's scheme. */
export function themeStyles(root: string): string {
  return `
${root} {
  ${light}
  --sans: ${sansFonts};
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
${root}[data-theme='dark'] { ${dark} }
@media (prefers-color-scheme: dark) { ${root}:not([data-theme='light']) { ${dark} } }
[data-tone] { --tone: var(--accent); }
[data-tone='idle'], [data-tone='cancelled'] { --tone: var(--muted); }
[data-tone='success'],  [data-tone='fresh'] { --tone: var(--success); }
[data-tone='error'] { --tone: var(--error); }
[data-tone='backoff'], [data-tone='paused'],  [data-tone='stale'] { --tone: var(--warning); }
[data-tone='layer'] { --tone: var(--layer); }
[data-tone='streaming'] { --tone: var(--stream); }
`
}
