// Mounts a component that fetches the URL on the command line, and prints the page once it has settled.
const load = require('./load.cjs')
const window = require('./window.cjs')

const { createElement, useEffect } = require('react')
const { createRoot } = require('react-dom/client')

load('xstate-async-hooks').then(({ useFetch }) => {
  const main = window.document.querySelector('main')

  function User() {
    const { status, data } = useFetch(process.argv[3])
    useEffect(() => {
      if (status !== 'pending') console.log(main.innerHTML)
    }, [status])
    return createElement('p', null, `${status}: ${data?.name}`)
  }

  createRoot(main).render(createElement(User))
})
