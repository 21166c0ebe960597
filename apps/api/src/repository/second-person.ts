import type { Catalog } from '#catalog';
import type { Call } from '../http/call.js';
import type { Settings } from '../settings/settings.js';

/** The log decides. This instance's own setting counts too, until it has been stored there. */
export const needsApprovalIn = ({ company, counters }: Catalog, { approvalCompanies }: Settings): boolean =>
  counters.needsApproval || approvalCompanies.includes(company);

/** Someone whose token makes them a machine may have written under their own name. */
export const approverIdsOf = ({ session: { client, subjectId } }: Call): number[] => [
  client.userId,
  subjectId ?? client.userId,
];
