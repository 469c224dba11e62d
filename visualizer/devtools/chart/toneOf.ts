import type { AnyStateNode } from 'xstate'
import type { StateMeta } from '../../../src/machines/request/state'

const breakerTones: Record<string, string> = { closed: 'success', open: 'error', halfOpen: 'paused' }

/** The name of the colour that a state is lit in. */
export function toneOf({ meta, machine, path }: AnyStateNode): string {
  const { status, phase } = (meta ?? {}) as Partial<StateMeta>
  if (phase) return phase === 'none' ? (status ?? 'idle') : phase
  if (machine.id === 'breaker') return breakerTones[path[0]!] ?? 'pending'
  return path[0] === machine.config.initial ? 'idle' : 'pending'
}
