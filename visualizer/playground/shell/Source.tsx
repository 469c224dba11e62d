const sources = import.meta.glob<string>(['../scenes/*.tsx', '../../../src/recipes/with*.ts'], {
  query: '?raw',
  import: 'default',
  eager: true,
})

// `split` gives plain text, a comment, a string and a keyword, in turn.
const tokens =
  /(\/\/.*|\/\*[^]*?\*\/)|('[^'\n]*'|"[^"\n]*"|`[^`]*`)|\b((?:import|export|const|let|function|return|async|await|type)(?= )|from(?= ')|(?:if|for)(?= \())/
const kinds = [undefined, 'comment', 'string', 'keyword']

/** A scene or a recipe, as it runs. */
export function Source({ path, defaultOpen }: { path: string; defaultOpen: boolean }) {
  const parts =
    Object.entries(sources)
      .find(([file]) => file.endsWith(`/${path}`))?.[1]
      .split(tokens) ?? []
  return (
    <details className="source" open={defaultOpen}>
      <summary>
        Source <code>{path}</code>
      </summary>
      <pre tabIndex={0}>
        {parts.map(
          (part, index) =>
            part && (
              <span key={index} className={kinds[index % kinds.length]}>
                {part}
              </span>
            ),
        )}
      </pre>
    </details>
  )
}
