import {
  fetchData,
  requestMachine,
  useAsyncCallback,
  useFetch,
  type Target,
  type TaskContext,
} from 'xstate-async-hooks'
import { withUndo } from 'xstate-async-hooks/recipes'
import type { Packet } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Countdown } from '../ui/Countdown'
import { explain } from '../ui/explain'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

type Row = Packet & { isDiscarded?: boolean }

const undoMachine = withUndo(requestMachine, { wait: 5000 })

const deletePacket = ({ signal, runId }: TaskContext, id: number) =>
  fetchData(`/api/packets/${id}`, { method: 'DELETE', headers: { 'Idempotency-Key': runId }, signal })

// Each row has a write of its own, and so its own five seconds.
function PacketRow({ packet, list }: { packet: Row; list: Target<Row[]> }) {
  const discard = useAsyncCallback(deletePacket, {
    label: `discard ${packet.name.toLowerCase()}`,
    machine: undoMachine,
    retry: 2,
    patches: (patch, id) =>
      patch(
        list,
        (rows) => rows.map((row) => (row.id === id ? { ...row, isDiscarded: true } : row)),
        (rows) => rows.filter((row) => row.id !== id),
      ),
  })
  const canUndo = discard.matches('undoable')
  const verb = packet.isDiscarded ? 'Undo' : 'Discard'

  return (
    <li>
      <span className="grow">{packet.isDiscarded ? <s className="faded">{packet.name}</s> : packet.name}</span>
      {canUndo ? (
        <span className="muted">
          Goes in <Countdown to={discard.nextRunAt!} />
        </span>
      ) : discard.isFetching ? (
        <span className="busy">Discarding</span>
      ) : discard.error ? (
        <span className="muted failed" role="alert">
          {explain(discard.error)}
        </span>
      ) : (
        <span className="muted">Sow by {packet.sowBy}</span>
      )}
      <Button
        className="fixed"
        aria-label={`${verb} ${packet.name}`}
        disabled={discard.isFetching && !canUndo}
        onClick={() => (canUndo ? discard.send({ type: 'undo' }) : discard.run(packet.id))}
      >
        {verb}
      </Button>
    </li>
  )
}

export function Undo() {
  const packets = useFetch<Row[]>('/api/packets', undefined, { label: 'packets', retry: 2 })
  const kept = packets.data?.filter((row) => !row.isDiscarded)

  return (
    <Card
      title="Seed packets"
      state={packets}
      actions={kept && <span className="muted">{kept.length} in the box</span>}
    >
      <Failure error={packets.error} onRetry={packets.reload} />
      {packets.isLoading && <Skeleton rows={5} />}
      {packets.data?.length === 0 && <p className="empty">The box is empty. Reset the server to fill it.</p>}
      <ul className="rows">
        {packets.data?.map((packet) => (
          <PacketRow key={packet.id} packet={packet} list={packets} />
        ))}
      </ul>
    </Card>
  )
}
