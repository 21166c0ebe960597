import { ApiError } from '#contract';
import { PERMISSIONS, type Client, type Permission } from '../settings/clients-file.js';

/** OpenID Connect's own, which general clients send unasked. They set no limit. */
const OPENID_WORDS = ['openid', 'profile', 'email', 'address', 'phone', 'offline_access'];

/** What a client has of the scope that it asks for. A word such as `read` is meant as a limit, so it is never passed over. */
export function grantedScope(asked: string, client: Client): readonly Permission[] {
  const words = (asked.toLowerCase().match(/[^\s,]+/g) ?? [asked]).filter((word) => !OPENID_WORDS.includes(word));
  const unknown = words.find((word) => !PERMISSIONS.includes(word as Permission));
  if (unknown) throw new ApiError('scopeUnknown', [unknown, PERMISSIONS.join(' ')]);
  if (words.length === 0) return client.permissions;

  const { permissions } = limitedTo(words, client);
  if (permissions.length === 0) throw new ApiError('scopeRefused', [asked]);
  return permissions;
}

export function limitedTo(scope: string[] | undefined, client: Client): Client {
  return scope ? { ...client, permissions: client.permissions.filter((held) => scope.includes(held)) } : client;
}
