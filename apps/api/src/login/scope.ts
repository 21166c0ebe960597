import { ApiError } from '#contract';
import { PERMISSIONS, type Client, type Permission } from '../settings/clients-file.js';

/** What each permission is about, without its last letter, so that a singular or a plural counts too. */
const STEMS = PERMISSIONS.map((permission) => permission.split(':')[0]!.slice(0, -1));

/**
 * What a client has of the scope that it asks for. Clients made for other servers send words of their own, such as
 * `openid`, and those set no limit. A mistyped `templates.read` does, or it would give more than was meant.
 */
export function grantedScope(asked: string, client: Client): readonly Permission[] {
  const words = asked.toLowerCase().split(/[\s,]+/);
  if (!words.some((word) => STEMS.some((stem) => word.includes(stem)))) return client.permissions;

  const { permissions } = limitedTo(words, client);
  if (permissions.length === 0) throw new ApiError('scopeRefused', [asked]);
  return permissions;
}

export function limitedTo(scope: string[] | undefined, client: Client): Client {
  return scope ? { ...client, permissions: client.permissions.filter((held) => scope.includes(held)) } : client;
}
