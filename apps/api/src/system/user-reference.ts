import type { Call } from '../http/call.js';

export function userReference(call: Call, userId: number): { userId: number; userLink: string } {
  return { userId, userLink: call.link(`/system/users/${userId}`) };
}
