import { fastifyCookie } from '@fastify/cookie';
import type { RequestContext } from '#api';

/** The first holds the session. The others tie a sign-in form, and an issuer's answer, to the browser that asked. */
type CookieName = 'rolebook_session' | 'rolebook_sign_in' | 'rolebook_sign_on';

// The plugin is not registered, since its hooks would run for every request to the API too.
export const readCookie = (context: RequestContext, name: CookieName): string | undefined =>
  fastifyCookie.parse(context.header('cookie') ?? '')[name] || undefined;

/** Without `maxAge`, in seconds, the cookie lasts until the browser closes. */
export function setCookie(
  { baseUrl }: RequestContext,
  name: CookieName,
  value: string,
  maxAge?: number,
): Record<string, string> {
  const [path, secure] = [pathPrefixOf(baseUrl) || '/', baseUrl.startsWith('https:')];
  // Not Strict, under which a link from a chat or a ticket would always lead to the sign-in form.
  const cookie = fastifyCookie.serialize(name, value, { path, secure, maxAge, httpOnly: true, sameSite: 'lax' });
  return { 'Set-Cookie': cookie };
}

/** What a proxy puts before every path: `/rolebook` in `https://example.com/rolebook`. */
export const pathPrefixOf = (baseUrl: string): string => baseUrl.replace(/^https?:\/\/[^/]*/, '');
