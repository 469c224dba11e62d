'use client'

import { useResource, useSuspenseResource } from 'xstate-async-hooks'
import { orders, profile } from './resources'

export function Profile() {
  const { status, data } = useResource(profile())
  if (!data) return <p>{status === 'error' ? 'The profile could not be loaded.' : 'Loading the profile…'}</p>
  return (
    <header>
      <h1>Hello, {data.name}</h1>
      <blockquote>{data.motto}</blockquote>
    </header>
  )
}

export function Orders() {
  const { data, isFetching, reload } = useSuspenseResource(orders())
  return (
    <section>
      <ul aria-busy={isFetching}>
        {data.map(({ item, placedAt }) => (
          <li key={item}>
            {item}, ordered in {placedAt.getUTCFullYear()}
          </li>
        ))}
      </ul>
      <button onClick={reload}>Reload orders</button>
    </section>
  )
}
