import type { ComponentProps } from 'react'

/** A button that keeps the keyboard's focus while it is disabled, which a native one loses. */
export function Button({ disabled, onClick, ...props }: ComponentProps<'button'>) {
  return <button {...props} aria-disabled={disabled} onClick={disabled ? (event) => event.preventDefault() : onClick} />
}
