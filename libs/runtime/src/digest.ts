import { hash } from 'node:crypto';

/** Differs if the text differs at all, white space and Unicode form included. */
export const digestOf = (text: string): string => hash('sha256', text, 'base64url');
