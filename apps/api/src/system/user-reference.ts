import type { NameOfUser } from '#catalog';
import type { Call } from '../http/call.js';

export function userReference(call: Call, userId: number): { userId: number; userLink: string } {
  return { userId, userLink: call.link(`/system/users/${userId}`) };
}

/** Whoever wrote the event at that position. */
export function authorAt(
  call: Call,
  nameOf: NameOfUser,
  { userId, position }: { userId: number; position: number },
): { userId: number; name: string | null; userLink: string } {
  return { userId, name: nameOf(userId, position) ?? null, userLink: userReference(call, userId).userLink };
}
