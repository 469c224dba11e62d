// The app works both ways.
const cacheComponents = Boolean(process.env.CACHE_COMPONENTS)

export default {
  cacheComponents,
  partialPrefetching: cacheComponents,
  // Next inlines only the variables that are set. Left unset, this one would keep the devtools in the bundle.
  env: { NEXT_PUBLIC_DEVTOOLS: process.env.NEXT_PUBLIC_DEVTOOLS ?? '' },
}
