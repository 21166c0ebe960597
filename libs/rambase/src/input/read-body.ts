import { pascalCase } from '../output/xml.js';
import { WireError } from '../wire-error.js';
import { bind } from './bind.js';
import { decodeBody } from './decode.js';
import { assertSentBackHome, type Address } from './echoed-ids.js';
import type { Dto, FieldOptions } from './field.js';
import { parseJson } from './json.js';
import { entriesOf } from './tree.js';
import { parseXml } from './xml.js';

/** Reads JSON or XML. Its first character tells which, since the content type is often missing or curl's default. */
export function readBody<Instance extends object>(
  dto: Dto<Instance>,
  wrapper: string,
  bytes: Buffer,
  contentType?: string,
  address?: Address,
): Instance {
  // In an edit, an empty text would clear a list or a reference. A field that must have a value has its own refusal.
  const refusesEmpty = ({ type, isList, isDate = false, may }: FieldOptions): boolean =>
    isDate || (address?.isEdit === true && (isList === true || (type !== 'text' && !may)));
  const read = (entries: [string, unknown][]): Instance => {
    const input = bind(dto, entries, isXml ? undefined : refusesEmpty);
    if (address && dto.readOnly) assertSentBackHome(entries, dto.readOnly, wrapper, address);
    return input;
  };

  // trim() takes a byte-order mark too.
  const text = decodeBody(bytes, contentType).trim();
  const isXml = text.startsWith('<');
  const top = text === '' ? undefined : entriesOf(isXml ? parseXml(text) : parseJson(text));

  const isWrapper = ([name]: [string, unknown]): boolean => name.toLowerCase() === wrapper.toLowerCase();
  const wrapped = top?.find(isWrapper);
  if (top && !wrapped && !isXml) return read(top);

  const stray = top?.find((entry) => entry !== wrapped);
  if (wrapped && stray) throw new WireError('unknownField', [stray[0], wrapper]);

  const content = wrapped?.[1];
  const entries = typeof content === 'string' && content.trim() === '' ? [] : entriesOf(content);
  if (!entries) throw new WireError('bodyShape', [wrapper, pascalCase(wrapper)]);
  return read(entries);
}
