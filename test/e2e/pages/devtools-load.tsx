import { useState } from 'react'
import { createRoot } from 'react-dom/client'
import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { AsyncDevtools } from 'xstate-async-hooks/devtools'

const markup = '<img src=x onerror="window.hacked = true">'
const counts = { runs: 0 }
Object.assign(window, { counts })

function awkwardData(round: number) {
  // Decoding makes a flat string, which really takes up its 10 MB.
  const text = new TextDecoder().decode(new Uint8Array(1e7).fill(97 + (round % 26)))
  const data = { markup, big: 2n ** 70n, node: document.getElementById('root'), text, rows: Array(1e5).fill(0) }
  return Object.assign(data, { self: data })
}

function Awkward() {
  const [round, setRound] = useState(0)
  const { status } = useAsync((_, round) => awkwardData(round), [round], { label: markup, shareStructure: false })
  const send = useAsyncCallback((_, _event: unknown) => {}, { label: 'send event' })
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Load 10 MB</button>
      <button onClick={send.run}>Send event</button>
      <p>{status}</p>
    </>
  )
}

async function loadRow(_: unknown, id: number, round: number) {
  counts.runs++
  return { id, round, title: `Row ${id} in round ${round}` }
}

function Row({ id, round }: { id: number; round: number }) {
  useAsync(loadRow, [id, round], { label: `row ${id}` })
  return null
}

function Rows() {
  const [round, setRound] = useState(0)
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Run 1,000</button>
      {round > 0 && Array.from({ length: 1000 }, (_, id) => <Row key={id} id={id} round={round} />)}
    </>
  )
}

createRoot(document.getElementById('root')!).render(
  <AsyncDevtools defaultOpen>
    <Awkward />
    <Rows />
  </AsyncDevtools>,
)
