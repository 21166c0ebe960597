import { notXlsx, type Package } from './package.js';

/** How a number is shown: as a date, as one with a time, or with at least so many digits between two texts. */
type Format = 'date' | 'time' | [before: string, digits: number, after: string];

const PLAIN: Format = ['', 0, ''];

/** What a cell refers to in the rest of its workbook. */
export interface Lookups {
  sharedTexts: string[];
  /** By a cell's style. */
  formats: Format[];
  countsFrom1904: boolean;
}

export interface Cell {
  type: string;
  style: number;
  value: string;
}

/** The ids of the built-in formats of dates and times, East Asian ones included. */
const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

const BUILT_IN_DATE_AND_TIME = 22;

const DAY_SECONDS = 86_400;
const MAX_FORMAT_LENGTH = 255;
/** The most that Excel keeps in a cell, were all of it escaped. */
const MAX_TEXT_LENGTH = 7 * 32_767;

/** Whether an element holds a cell's text. That of a phonetic guide is no part of it. */
export const isText = (name: string, parent: string): boolean => name === 't' && parent !== 'rPh';

/** A character that XML cannot hold is written as `_x000D_`. */
function unescaped(text: string): string {
  if (text.length > MAX_TEXT_LENGTH) throw notXlsx(`a text of ${text.length} characters`);
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export async function readSharedTexts(xlsx: Package, path: string): Promise<string[]> {
  const texts: string[] = [];
  let runs = '';
  await xlsx.walk(path, {
    close: (name, text, parent) => {
      if (isText(name, parent)) runs += text;
      if (name !== 'si') return;
      texts.push(unescaped(runs));
      runs = '';
    },
  });
  return texts;
}

export async function readFormats(xlsx: Package, path: string): Promise<Format[]> {
  const own = new Map<number, Format>();
  const ids: number[] = [];
  await xlsx.walk(path, {
    open: (name, { numFmtId = '0', formatCode = '' }, parent) => {
      if (name === 'numFmt' && parent === 'numFmts') own.set(Number(numFmtId), formatOf(formatCode));
      if (name === 'xf' && parent === 'cellXfs') ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => own.get(id) ?? (id === BUILT_IN_DATE_AND_TIME ? 'time' : isBuiltInDate(id) ? 'date' : PLAIN));
}

function formatOf(given: string): Format {
  const code = given.slice(0, MAX_FORMAT_LENGTH);
  // Employees 00123 and E0123 are both stored as 123.
  const [, before, zeros, after] = /^((?:"[^"]*"|\\.)*)(0+)((?:"[^"]*"|\\.)*)$/.exec(code) ?? [];
  const literal = (text = ''): string => text.replace(/"([^"]*)"|\\(.)/g, '$1$2');
  if (zeros) return [literal(before), zeros.length, literal(after)];

  const signs = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /h/i.test(signs) ? 'time' : /[dmys]/i.test(signs) ? 'date' : PLAIN;
}

/** A date comes as ISO 8601, with a time only if it has or shows one. */
export function textOf({ type, style, value }: Cell, { sharedTexts, formats, countsFrom1904 }: Lookups): string {
  if (value === '') return '';
  switch (type) {
    case 's':
      return sharedTexts[Number(value)] ?? lacking(value);
    case 'b':
      return value === '1' ? 'TRUE' : 'FALSE';
    case 'd':
      return formats[style] === 'time' ? value : withoutMidnight(value);
    case 'n': {
      const [number, format = PLAIN] = [Number(value), formats[style]];
      if (format === 'time') return timeOf(number, countsFrom1904) ?? value;
      if (format === 'date') return withoutMidnight(timeOf(number, countsFrom1904) ?? value);
      const [before, digits, after] = format;
      return /^\d+$/.test(value) ? before + value.padStart(digits, '0') + after : `${Number(number.toPrecision(15))}`;
    }
    default:
      return unescaped(value);
  }
}

function lacking(index: string): never {
  throw notXlsx(`no text ${index}`);
}

const withoutMidnight = (time: string): string => time.replace(/T00:00:00(\.0+)?Z?$/, '');

function timeOf(days: number, countsFrom1904: boolean): string | undefined {
  const dayZero = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date = new Date(dayZero + Math.round(days * DAY_SECONDS) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, -'.000Z'.length);
}
