import { Temporal } from 'temporal-polyfill';
import { WireError } from './wire-error.js';

export const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+ ]\d\d(?::?\d\d)?)?)?$/i;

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

/** The time in UTC, as events carry it. A time without an offset is UTC, and an unescaped + has become a space. */
function isoTime(name: string, text: string): string {
  const [, date, time = '00:00', zone = 'Z'] = ISO_TIME.exec(text.trim()) ?? [];
  const offset = zone
    .toUpperCase()
    .replace(' ', '+')
    .replace(/^([-+]\d\d)$/, '$1:00');
  const instant = new Date(`${date}T${time}${offset}`);

  // Date would roll 30 February over into March.
  const isReal = !Number.isNaN(instant.getTime()) && new Date(date!).toISOString().startsWith(date!);
  if (!isReal || !/^\d{4}-/.test(instant.toISOString())) throw new WireError('parameterTime', [name, text]);
  return instant.toISOString();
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
