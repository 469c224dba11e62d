/** `PROOFS=long` walks larger models and plays many more scenarios, from a new seed. */
export const isLongRun = process.env.PROOFS === 'long'
