import { Answer, type Cookie, type RequestContext } from '#api';
import { pathPrefixOf, setCookie } from '../cookies.js';

/** Printable ASCII with no backslash and no "//" in the path, so that no browser can read another host into it. */
const LOCAL_PATH = /^(?![^?]*\/\/)\/[!-[\]-~]*$/;

export const localPath = (next = '/'): string => (LOCAL_PATH.test(next) ? next : '/');

/** `next` has been through `localPath`. */
export function signedIn(context: RequestContext, { value, seconds }: Cookie, next: string): Answer {
  return Answer.redirect(pathPrefixOf(context.baseUrl) + next, setCookie(context, 'rolebook_session', value, seconds));
}
