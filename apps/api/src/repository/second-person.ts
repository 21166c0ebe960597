import type { Catalog } from '#catalog';
import type { Settings } from '../settings/settings.js';

/** The log decides. This instance's own setting counts too, until it has been stored there. */
export const needsApprovalIn = ({ company, counters }: Catalog, { approvalCompanies }: Settings): boolean =>
  counters.needsApproval || approvalCompanies.includes(company);
