/** A duration in the unit that suits it: `80 ms`, `1.5 s`, `12 min`. */
export function formatDuration(ms: number): string {
  if (ms === Infinity) return 'never'
  if (ms < 1000) return `${Math.max(0, Math.round(ms))} ms`
  if (ms < 10_000) return `${Number((ms / 1000).toFixed(1))} s`
  if (ms < 120_000) return `${Math.round(ms / 1000)} s`
  return ms < 7_200_000 ? `${Math.round(ms / 60_000)} min` : `${Math.round(ms / 3_600_000)} h`
}
