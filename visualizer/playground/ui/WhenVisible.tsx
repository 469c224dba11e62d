import { useEffect, useRef, type ReactNode } from 'react'

/** Calls `onVisible` when it scrolls into view, or is in view when it gets the callback. */
export function WhenVisible({ onVisible, children }: { onVisible: (() => void) | undefined; children: ReactNode }) {
  const element = useRef<HTMLDivElement>(null)
  useEffect(() => {
    if (!onVisible || !element.current) return
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && onVisible())
    observer.observe(element.current)
    return () => observer.disconnect()
  }, [onVisible])

  return (
    <div ref={element} className="end">
      {children}
    </div>
  )
}
