let last = { ms: NaN, text: '' };

/** The time as events and logs give it. Writing it out is slow enough to show, so one millisecond's is kept. */
export function isoNow(): string {
  const ms = Date.now();
  if (ms !== last.ms) last = { ms, text: new Date(ms).toISOString() };
  return last.text;
}
