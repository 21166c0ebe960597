/** Dots lead into a nested claim, as in `realm_access.roles`. A name may hold dots itself, and the longest name wins. */
export function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || !claims || Array.isArray(claims)) return undefined;
  for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1)) {
    const name = path.slice(0, end);
    if (!Object.hasOwn(claims, name)) continue;
    const value = (claims as Record<string, unknown>)[name];
    return name === path ? value : claimAt(value, path.slice(end + 1));
  }
  return undefined;
}
