import type { Call } from '../http/call.js';
import type { Settings } from '../settings/settings.js';

export const needsApprovalIn = ({ store }: Call, { approvalCompanies }: Settings): boolean =>
  approvalCompanies.includes(store.company);

/** Someone whose token makes them a machine may have written under their own name. */
export const approverIdsOf = ({ session: { client, subjectId } }: Call): number[] => [
  client.userId,
  subjectId ?? client.userId,
];
