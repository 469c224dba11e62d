import { useRef, useState, type ReactElement } from 'react'
import { writeTest } from '../copy/writeTest'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Recorder } from '../recording/Recorder'
import { describeValue } from '../values/describeValue'

interface Copy {
  readonly message: string
  readonly source?: string
}

/** Copies a request's timeline as a Vitest file. It shows the file too, as a page may have no right to the clipboard. */
export function CopyAsTest({ recorder, record }: { recorder: Recorder; record: ActorRecord }): ReactElement {
  const [copy, setCopy] = useState<Copy>()
  const button = useRef<HTMLButtonElement>(null)
  const close = (): void => {
    setCopy(undefined)
    button.current?.focus()
  }

  return (
    <>
      <button
        ref={button}
        title="Copy this timeline as a Vitest file"
        onClick={() => void copyTest(recorder, record).then(setCopy)}
      >
        Copy as test
      </button>
      {copy && (
        <div
          className="question test"
          role="dialog"
          aria-label="The test"
          onKeyDown={(event) => {
            if (event.key !== 'Escape') return
            event.preventDefault()
            close()
          }}
        >
          <strong role="alert">{copy.message}</strong>
          {copy.source && <textarea aria-label="Source" readOnly spellCheck={false} value={copy.source} />}
          <div>
            <button autoFocus onClick={close}>
              Close
            </button>
          </div>
        </div>
      )}
    </>
  )
}

async function copyTest({ script }: Recorder, record: ActorRecord): Promise<Copy> {
  let source: string | undefined
  try {
    source = await writeTest(record, script.cues.of(record))
    await navigator.clipboard.writeText(source)
    return { source, message: 'Copied. Paste it into a file whose name ends in .test.ts.' }
  } catch (error) {
    if (source) return { source, message: 'This page may not use the clipboard. Select the test, and copy it.' }
    return { message: `The test could not be written. ${describeValue(error).text}` }
  }
}
