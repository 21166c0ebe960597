import { ApiError } from '#contract';
import { type Client, type Permission } from '../settings/clients-file.js';

/** Any word that looks meant for one of ours. "Access" alone does not: `offline_access` is another server's. */
const LOOKS_LIKE_OURS = /template|repositor|^ac+es+:|ac+es+[\W_]?(read|write|check)/;

/**
 * What a client has of the scope that it asks for. Clients made for other servers send words of their own, such as
 * `openid`, and those set no limit. A mistyped `templates.read` does, or it would give more than was meant.
 */
export function grantedScope(asked: string, client: Client): readonly Permission[] {
  const words = asked.toLowerCase().split(/[\s,]+/);
  if (!words.some((word) => LOOKS_LIKE_OURS.test(word))) return client.permissions;

  const { permissions } = limitedTo(words, client);
  if (permissions.length === 0) throw new ApiError('scopeRefused', [asked]);
  return permissions;
}

export function limitedTo(scope: string[] | undefined, client: Client): Client {
  return scope ? { ...client, permissions: client.permissions.filter((held) => scope.includes(held)) } : client;
}
