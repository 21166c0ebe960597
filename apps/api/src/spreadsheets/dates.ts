import { Refusal, type Column, type DateReader, type Row } from '#catalog';
import { ApiError, type DateOrder } from '#contract';
import { ISO_TIME, WireError, zonedTime } from '#rambase';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** Three parts, and perhaps a time. A year has four digits, since 99 could be either of two. */
const WRITTEN = /^(\w{1,9})[-/., ]{1,2}(\w{1,9})[-/., ]{1,2}(\d{1,4})(?:,? (\d\d?)(:\d\d(?::\d\d)?))?$/;

/** What a spreadsheet shows for a time without a date, or for a zero, lies before this. */
const EARLIEST = '1910';

const partsOf = (text: string): (string | undefined)[] => WRITTEN.exec(text)?.slice(1) ?? [];

const separatorOf = (text: string): string => /\W/.exec(text)?.[0] ?? '';

const isNumber = (part = ''): boolean => /^\d\d?$/.test(part);

/** Reads a sheet's dates. One such as 31/01/2027 settles the order of day and month for all that have a slash. */
export function dateReader(rows: Row[], given: DateOrder | undefined, timeZone: string): DateReader {
  const orders = given ? undefined : ordersIn(rows);
  const known = new Map<string, string>();

  return (column, text, ofDate) => {
    const key = `${ofDate} ${text}`;
    if (!known.has(key))
      known.set(key, instantOf(column, text, asIso(text, given ?? orders!.get(separatorOf(text))), timeZone, ofDate));
    return known.get(key)!;
  };
}

/** By separator, since 31.01.2027 and 1/12/2027 were not written by one program. */
function ordersIn(rows: Row[]): Map<string, DateOrder> {
  const [orders, unclear] = [new Map<string, DateOrder>(), new Map<string, [number, string]>()];
  for (const { number, cells } of rows) {
    for (const text of [cells['Valid from'] ?? '', cells['Valid to'] ?? '']) {
      const [first, second, year] = partsOf(text);
      if (!isNumber(first) || !isNumber(second) || year!.length < 4) continue;
      const [a, b] = [Number(first), Number(second)];
      const separator = separatorOf(text);
      if (a > 12 !== b > 12 && !orders.has(separator)) orders.set(separator, a > 12 ? 'dmy' : 'mdy');
      if (a !== b && a <= 12 && b <= 12 && !unclear.has(separator)) unclear.set(separator, [number, text]);
    }
  }
  for (const [separator, where] of unclear) if (!orders.has(separator)) throw new ApiError('dateOrderUnclear', where);
  return orders;
}

function asIso(text: string, order: DateOrder | undefined): string {
  if (ISO_TIME.test(text)) return text;
  const [first = '', second = '', third = '', hour, rest] = partsOf(text);
  const isMonthFirst = isNumber(first) ? isNumber(second) && order === 'mdy' : true;
  const [year, month, day] = /^\d{4}$/.test(first)
    ? [first, second, third]
    : isMonthFirst
      ? [third, first, second]
      : [third, second, first];

  const named = month.length >= 3 && MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const twoDigits = (part: string | number): string => `${part}`.padStart(2, '0');
  return `${year}-${twoDigits(named || month)}-${twoDigits(day)}${hour ? `T${twoDigits(hour)}${rest}` : ''}`;
}

function instantOf(column: Column, text: string, iso: string, timeZone: string, ofDate: 'start' | 'end'): string {
  try {
    if (iso >= EARLIEST) return zonedTime(column, iso, timeZone, ofDate);
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    if (error.code === 'timeUnclear') throw new Refusal('timeAtClockChange', [column, text, timeZone]);
  }
  throw new Refusal('notDate', [column, text]);
}
