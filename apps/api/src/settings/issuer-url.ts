export const ISSUER_EXPECTED = 'must be an https:// URL without a query or credentials (http:// only on loopback)';

/** Whoever could alter an issuer's keys on their way could be anyone. */
export const isSafeToReach = ({ protocol, hostname }: URL): boolean =>
  protocol === 'https:' || (protocol === 'http:' && /^(127(\.\d+){3}|localhost|\[::1\])$/.test(hostname));

/** One spelling for each issuer, since people's ids are made from it. Gives `undefined` for what cannot be one. */
export function issuerUrl(text: string): string | undefined {
  const url = URL.parse(text);
  if (!url || !isSafeToReach(url) || url.search || url.hash || url.username || url.password) return undefined;
  // Without the lookbehind, a stranger's run of slashes would take time by its square.
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, '');
}
