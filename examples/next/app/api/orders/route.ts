import { setTimeout as sleep } from 'node:timers/promises'
import { currentUser } from '../currentUser'

export async function GET() {
  const user = await currentUser()
  // Slow enough to watch the boundary stream.
  await sleep(1000)
  return Response.json([
    { item: `Notebook for ${user}`, placedAt: '2024-03-01T10:00:00Z' },
    { item: `Pencils for ${user}`, placedAt: '2025-06-15T10:00:00Z' },
  ])
}
