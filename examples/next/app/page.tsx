import { cookies } from 'next/headers'
import { Suspense } from 'react'
import { Orders, Profile } from './Account'
import { Prefetched } from './Prefetched'
import { orders, profile } from './resources'

export default function Page() {
  return (
    <main>
      <nav>
        Sign in as <a href="/sign-in/Ada">Ada</a> or <a href="/sign-in/Grace">Grace</a>
      </nav>
      <Suspense fallback={<p>Loading your account…</p>}>
        <UserParts />
      </Suspense>
    </main>
  )
}

/** With `cacheComponents`, what depends on the request must be inside a boundary. The rest is rendered in the build. */
async function UserParts() {
  const cookie = (await cookies()).toString()
  return (
    <>
      <Prefetched of={profile(cookie)}>
        <Profile />
      </Prefetched>
      <Suspense fallback={<p>Loading orders…</p>}>
        <Prefetched of={orders(cookie)}>
          <Orders />
        </Prefetched>
      </Suspense>
    </>
  )
}
