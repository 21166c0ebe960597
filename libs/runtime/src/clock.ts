import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

let last = { ms: NaN, text: '' };

/** The time as events and logs give it. Writing it out is slow enough to show, so one millisecond's is kept. */
export function isoNow(): string {
  const ms = Date.now();
  if (ms !== last.ms) last = { ms, text: new Date(ms).toISOString() };
  return last.text;
}

/** The time of day can be set back, and the steady clock stands still while a machine sleeps. All threads share both. */
export type ClockReadings = [timeOfDay: number, steady: number];

export const readClocks = (): ClockReadings => [Date.now(), Number(process.hrtime.bigint()) / 1e6];

/** By the clock that has moved most, in either direction. */
export function msSince(then: ClockReadings): number {
  const now = readClocks();
  return Math.max(Math.abs(now[0] - then[0]), now[1] - then[1]);
}

// A thread that starts later inherits the main thread's.
const AT_START = (getEnvironmentData('clocks at start') as ClockReadings | undefined) ?? readClocks();
setEnvironmentData('clocks at start', AT_START);

/** The time of day, but no further on than the steady clock has come since the process began. */
export function nowWithoutLeaps(): number {
  const [timeOfDay, steady] = readClocks();
  return Math.min(timeOfDay, AT_START[0] + steady - AT_START[1]);
}

/** Instances' clocks may differ, but not by this much unless one is wrong. */
const MAX_SKEW_MS = 3 * 24 * 60 * 60 * 1000;

/** For what was given `lifeMs` at most. One that a clock far ahead gave would otherwise last until that clock's day. */
export function isLive(expiresAt: number, lifeMs: number): boolean {
  const leftMs = expiresAt - Date.now();
  return leftMs > 0 && leftMs <= lifeMs + MAX_SKEW_MS;
}
