import { Temporal } from 'temporal-polyfill';
import { ISO_TIME, isoTime } from './query.js';
import { WireError } from './wire-error.js';

/** The day after 9999-12-31, which many send for "no end", would not sort as text. */
const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

/** The instant that a date or a time stands for in a zone. A time with an offset is in its own. */
export function zonedTime(name: string, text: string, timeZone: string, ofDate: 'start' | 'end' = 'start'): string {
  const asUtc = isoTime(name, text);
  const [, , time, offset] = ISO_TIME.exec(text.trim())!;
  if (offset) return asUtc;

  const onTheWall = Temporal.PlainDateTime.from(asUtc.slice(0, -1));
  // A day is not always 24 hours long, nor does it always begin at midnight.
  const day = onTheWall.toPlainDate().add({ days: ofDate === 'end' ? 1 : 0 });
  const { epochMilliseconds } = time ? onlyInstantOf(onTheWall, timeZone, name) : day.toZonedDateTime(timeZone);
  return new Date(Math.min(epochMilliseconds, LAST_INSTANT)).toISOString();
}

/** When the clocks change, an hour is skipped or comes twice. */
function onlyInstantOf(onTheWall: Temporal.PlainDateTime, timeZone: string, name: string): Temporal.ZonedDateTime {
  try {
    return onTheWall.toZonedDateTime(timeZone, { disambiguation: 'reject' });
  } catch {
    throw new WireError('timeUnclear', [name, onTheWall.toString(), timeZone]);
  }
}

/** The zone's name in its proper letter case, if there is such a zone. */
export function timeZoneNamed(name: string): string | undefined {
  try {
    return new Temporal.ZonedDateTime(0n, name).timeZoneId;
  } catch {
    return undefined;
  }
}
