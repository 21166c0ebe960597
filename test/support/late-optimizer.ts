/**
 * V8 flags for a test's processes. Most live for seconds, and Node 20 would spend a sixth of that on optimizing code
 * that is about to end. With a larger budget, only what stays hot is optimized. Later versions do not know the flag.
 */
export const LATE_OPTIMIZER =
  process.env.JEST_WORKER_ID && process.versions.node.startsWith('20.') ? ['--interrupt-budget=2000000'] : [];
