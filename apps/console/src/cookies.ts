import type { RequestContext } from '#api';

/** The first holds the session. The others tie a sign-in form, and an issuer's answer, to the browser that asked. */
type CookieName = 'rolebook_session' | 'rolebook_sign_in' | 'rolebook_sign_on';

export function readCookie(context: RequestContext, name: CookieName): string | undefined {
  return new RegExp(`(?:^|;) *${name}=([\\w.-]+)`).exec(context.header('cookie') ?? '')?.[1];
}

/** Without `seconds`, the cookie lasts until the browser closes. */
export function setCookie(
  { baseUrl }: RequestContext,
  name: CookieName,
  value: string,
  seconds?: number,
): Record<string, string> {
  const parts = [
    `${name}=${value}`,
    `Path=${pathPrefixOf(baseUrl) || '/'}`,
    'HttpOnly',
    // Not Strict, under which a link from a chat or a ticket would always lead to the sign-in form.
    'SameSite=Lax',
    ...(baseUrl.startsWith('https:') ? ['Secure'] : []),
    ...(seconds === undefined ? [] : [`Max-Age=${seconds}`]),
  ];
  return { 'Set-Cookie': parts.join('; ') };
}

/** What a proxy puts before every path: `/rolebook` in `https://example.com/rolebook`. */
export const pathPrefixOf = (baseUrl: string): string => baseUrl.replace(/^https?:\/\/[^/]*/, '');
