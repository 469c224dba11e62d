import { cookies } from 'next/headers'
import { Suspense } from 'react'
import { Orders, Profile } from './Account'
import { Prefetched } from './Prefetched'
import { orders, profile } from './resources'

export default async function Page() {
  const cookie = (await cookies()).toString()
  return (
    <main>
      <nav>
        Sign in as <a href="/sign-in/Ada">Ada</a> or <a href="/sign-in/Grace">Grace</a>
      </nav>
      <Prefetched of={profile(cookie)}>
        <Profile />
      </Prefetched>
      <Suspense fallback={<p>Loading orders…</p>}>
        <Prefetched of={orders(cookie)}>
          <Orders />
        </Prefetched>
      </Suspense>
    </main>
  )
}
