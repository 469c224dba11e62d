import { Writable } from 'node:stream'
import type { ReactNode } from 'react'
import { renderToPipeableStream } from 'react-dom/server'

/** Streams a page: `shell` is what is sent at first, and `rest` all that follows it. */
export function renderStream(page: ReactNode) {
  const errors: unknown[] = []
  let html = ''
  const output = new Writable({
    write(chunk, _, done) {
      html += chunk
      done()
    },
  })
  const shell = new Promise<string>((resolve, onShellError) => {
    const { pipe } = renderToPipeableStream(page, {
      onError: (error) => void errors.push(error),
      onShellError,
      onShellReady() {
        pipe(output)
        resolve(html)
      },
    })
  })
  const rest = new Promise((resolve) => output.on('finish', resolve)).then(async () => html.slice((await shell).length))
  return { shell, rest, errors }
}

export const textOf = (html: string) => html.replace(/<script.*?<\/script>|<.*?>/gs, '')
