import Negotiator from 'negotiator';

/** Of any resource. A list has CSV besides. */
export const FORMATS = ['json', 'xml', 'html'] as const;
export type Format = (typeof FORMATS)[number] | 'csv';

export const CONTENT_TYPES: Record<Format, string> = {
  json: 'application/json; charset=utf-8',
  xml: 'application/xml; charset=utf-8',
  html: 'text/html; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
};

const OFFERS = new Map<string, Format>([
  [CONTENT_TYPES.json, 'json'],
  [CONTENT_TYPES.xml, 'xml'],
  ['text/xml; charset=utf-8', 'xml'],
  [CONTENT_TYPES.html, 'html'],
]);

export function acceptedFormat(accept: string | undefined): Format {
  if (!accept || accept === '*/*' || accept === 'application/json') return 'json';
  return OFFERS.get(new Negotiator({ headers: { accept } }).mediaType([...OFFERS.keys()]) ?? '') ?? 'json';
}
