import type { Call } from '../http/call.js';
import type { Settings } from '../settings/settings.js';

export const needsApprovalIn = ({ store }: Call, { approvalCompanies }: Settings): boolean =>
  approvalCompanies.includes(store.company);
