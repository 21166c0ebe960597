import { createHash } from 'node:crypto';

/** Differs if the text differs at all, white space and Unicode form included. */
export const digestOf = (text: string): string => createHash('sha256').update(text).digest('base64url');
