import { timingSafeEqual } from 'node:crypto';
import type { RequestContext } from '#api';
import { ApiError } from '#contract';
import { digestOf } from '#runtime';
import { pathPrefixOf, readCookie } from './cookies.js';

export const FORM_TOKEN = 'formToken';

/** Derived from what a cookie holds, which another site cannot read, and of no use for getting that cookie back. */
export const formTokenFor = (cookie: string): string => digestOf(`form ${cookie}`);

/** The posted form, once it is known to come from one of the console's own pages. */
export function guardedForm(context: RequestContext): URLSearchParams {
  const form = new URLSearchParams(context.bodyBytes.toString());
  const cookie = context.browserToken ?? readCookie(context, 'rolebook_sign_in');
  const hasToken = cookie && isSameToken(form.get(FORM_TOKEN) ?? '', formTokenFor(cookie));
  if (!hasToken || !isSameOrigin(context)) throw new ApiError('formForged');
  return form;
}

/** By their digests, since `timingSafeEqual` needs equal lengths. */
const isSameToken = (sent: string, expected: string): boolean =>
  timingSafeEqual(Buffer.from(digestOf(sent)), Buffer.from(digestOf(expected)));

/** Browsers send Sec-Fetch-Site over HTTPS and to localhost only. Elsewhere Origin tells. */
function isSameOrigin(context: RequestContext): boolean {
  const [site, origin] = [context.header('sec-fetch-site'), context.header('origin')];
  if (site) return site === 'same-origin';
  return origin === undefined || origin + pathPrefixOf(context.baseUrl) === context.baseUrl;
}
