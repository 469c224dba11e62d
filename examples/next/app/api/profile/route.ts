import { currentUser } from '../currentUser'

export async function GET() {
  return Response.json({ name: await currentUser(), motto: 'Data may hold </script><!-- and stays text.' })
}
