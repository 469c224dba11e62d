import type { ReactNode } from 'react'
import { Providers } from './Providers'

export const metadata = { title: 'xstate-async-hooks with Next.js', icons: 'data:,' }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body style={{ fontFamily: 'system-ui', margin: '2rem' }}>
        <Providers>{children}</Providers>
      </body>
    </html>
  )
}
