import { ApiError } from '#contract';
import { PERMISSIONS, type Client, type Permission } from '../settings/clients-file.js';

const subjectOf = (word: string): string => word.split(':')[0]!;

const SUBJECTS = new Set(PERMISSIONS.map(subjectOf));

/**
 * What a client has of the scope that it asks for. Clients made for other servers send words of their own, such as
 * `openid`, and those set no limit. A mistyped `templates:raed` does, or it would give more than was meant.
 */
export function grantedScope(asked: string, client: Client): readonly Permission[] {
  const words = asked.toLowerCase().split(/[\s,]+/);
  if (!words.some((word) => SUBJECTS.has(subjectOf(word)))) return client.permissions;

  const { permissions } = limitedTo(words, client);
  if (permissions.length === 0) throw new ApiError('scopeRefused', [asked]);
  return permissions;
}

export function limitedTo(scope: string[] | undefined, client: Client): Client {
  return scope ? { ...client, permissions: client.permissions.filter((held) => scope.includes(held)) } : client;
}
