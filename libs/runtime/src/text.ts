import { hash } from 'node:crypto';

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

/** Differs if the text differs at all, white space and Unicode form included. */
export const digestOf = (text: string): string => hash('sha256', text, 'base64url');
