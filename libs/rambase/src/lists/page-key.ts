import { z } from 'zod';
import { WireError } from '../wire-error.js';
import { ALPHABETS } from '../fields/alphabets.js';

const sortValues = z.array(z.union([z.string(), z.number()])).optional();

// A key is no secret and grants nothing: its filter and order are checked like those of any request.
const PAGE_KEY = z.object({
  position: z.int().min(1),
  top: z.int().min(0),
  filter: z.string().optional(),
  orderBy: z.string().optional(),
  alphabet: z.enum(ALPHABETS),
  parameters: z.record(z.string(), z.string().optional()).optional(),
  after: sortValues,
  before: sortValues,
});

/** A page is anchored to its neighbour's sort values, not to an offset, so it holds its place while others write. */
export type PageKey = z.infer<typeof PAGE_KEY>;

export const encodePageKey = (key: PageKey): string => Buffer.from(JSON.stringify(key)).toString('base64url');

export function decodePageKey(text: string): PageKey {
  try {
    return PAGE_KEY.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    throw new WireError('pageKey');
  }
}
