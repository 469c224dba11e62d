import { createRoot } from 'react-dom/client'
import { stream, useAsync } from 'xstate-async-hooks'

async function* generator() {
  for (let value = 0; ; value++) yield value
}

const source = () =>
  stream<number>((sink) => {
    let value = 0
    const timer = setInterval(() => {
      for (let count = 0; count < 10_000; count++) sink.next(value++)
    })
    return () => clearInterval(timer)
  })

function Page() {
  const { data, phase, cancel } = useAsync(location.hash === '#generator' ? generator : source, [])
  return (
    <>
      <button onClick={cancel}>Stop</button>
      <h1>{phase}</h1>
      <output>{data}</output>
    </>
  )
}

createRoot(document.getElementById('root')!).render(<Page />)
