import { AUDIT_ENTRY } from '#contract';
import { auditTrail } from '#read-model';
import { listOf, type OperationSpec } from '../http/operation.js';

export const AUDIT_OPERATIONS = {
  listCompanyHistory: {
    summary: "List the company's every change. Those of users and assignments are left out without access:read",
    needs: ['repository:read'],
    withholdsPeople: true,
    ...listOf('history', AUDIT_ENTRY, auditTrail({ withPeople: true }), 1000),
  },
} satisfies Record<string, OperationSpec>;
