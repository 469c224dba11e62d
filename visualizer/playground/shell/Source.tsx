const sources = import.meta.glob<string>('../scenes/*.tsx', { query: '?raw', import: 'default', eager: true })

// `split` gives plain text, a comment, a string and a keyword, in turn.
const tokens =
  /(\/\/.*|\/\*[^]*?\*\/)|('[^'\n]*'|"[^"\n]*"|`[^`]*`)|\b((?:import|export|const|let|function|return|async|await|type)(?= )|from(?= ')|(?:if|for)(?= \())/
const kinds = [undefined, 'comment', 'string', 'keyword']

/** The file of a scene, as it runs. */
export function Source({ file }: { file: string }) {
  const parts = sources[`../scenes/${file}.tsx`]?.split(tokens) ?? []
  return (
    <details className="source">
      <summary>
        Source <code>scenes/{file}.tsx</code>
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
