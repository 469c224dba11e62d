// What the samples use of Next, which only the example installs. The browser tests build them with the real one.
declare module 'next/server' {
  export function connection(): Promise<void>
}
