import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'

export async function GET(_: Request, { params }: { params: Promise<{ name: string }> }) {
  const jar = await cookies()
  jar.set('user', (await params).name, { httpOnly: true })
  redirect('/')
}
