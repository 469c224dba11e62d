import { Component, memo, Suspense, useEffect, type NamedExoticComponent, type ReactNode } from 'react'
import type { Host, Slot } from './createHost'
import type { Probe } from './createProbe'

class ProbeBoundary extends Component<{ probe: Probe; children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false }

  static getDerivedStateFromError() {
    return { hasFailed: true }
  }

  override componentDidCatch(error: unknown) {
    this.props.probe.fail(error)
  }

  override render() {
    return this.state.hasFailed ? null : this.props.children
  }
}

function HookReader({ probe }: { probe: Probe }) {
  const { useHook } = probe
  const state = useHook()
  useEffect(() => probe.report(state), [probe, state])
  return null
}

/** Mounts one hook where neither its errors nor its suspending reach the app. */
export const ProbeSlot: NamedExoticComponent<Slot & { host: Host }> = /* @__PURE__ */ memo(function ProbeSlot({
  host,
  probe,
  isRetired,
}) {
  useEffect(() => {
    if (isRetired) host.remove(probe)
  }, [host, probe, isRetired])

  return (
    <ProbeBoundary probe={probe}>
      <Suspense fallback={null}>{!isRetired && <HookReader probe={probe} />}</Suspense>
    </ProbeBoundary>
  )
})
