import { WireError } from '../wire-error.js';
import { pascalCase } from '../output/xml.js';
import { bind } from './bind.js';
import { decodeBody } from './decode.js';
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
  isEdit = false,
): Instance {
  // trim() takes a byte-order mark too.
  const text = decodeBody(bytes, contentType).trim();
  const isXml = text.startsWith('<');
  const top = text === '' ? undefined : entriesOf(isXml ? parseXml(text) : parseJson(text));

  const isWrapper = ([name]: [string, unknown]): boolean => name.toLowerCase() === wrapper.toLowerCase();
  const wrapped = top?.find(isWrapper);
  // In an edit, an empty text would clear a list or a reference. A field that must have a value has its own refusal.
  const refusesEmpty = ({ type, isList, isDate = false, may }: FieldOptions): boolean =>
    !isXml && (isDate || (isEdit && (isList === true || (type !== 'text' && !may))));
  if (top && !wrapped && !isXml) return bind(dto, top, refusesEmpty);

  const stray = top?.find((entry) => entry !== wrapped);
  if (wrapped && stray) throw new WireError('unknownField', [stray[0], wrapper]);

  const content = wrapped?.[1];
  const entries = typeof content === 'string' && content.trim() === '' ? [] : entriesOf(content);
  if (!entries) throw new WireError('bodyShape', [wrapper, pascalCase(wrapper)]);
  return bind(dto, entries, refusesEmpty);
}
