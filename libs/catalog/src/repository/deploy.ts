import { violationFaults } from '../access/violations.js';
import { assertNoFaults, countOf, knownCommit, Refusal, type Catalog, type CatalogEvent } from '../core.js';
import { isApproved } from './approval.js';
import { brokenRules } from './invariants.js';
import { deployedEvents, movesOf, pendingAsOf, type PendingVersion } from './pending.js';

/** What a deployment is judged by, besides the catalog. */
export interface Circumstances {
  now: string;
  /** No version comes into force in this company without a second person. */
  needsApproval: boolean;
}

interface DeployCommand {
  commitId: number;
  /** Accepts new violations of the segregation of duties, and nothing else. */
  force?: boolean | null;
}

export function deploy(
  catalog: Catalog,
  { commitId, force }: DeployCommand,
  { now, needsApproval }: Circumstances,
): CatalogEvent[] {
  knownCommit(catalog, commitId);
  if (commitId <= catalog.counters.lastDeployedCommitId) return [];

  const due = pendingAsOf(catalog, commitId);
  if (needsApproval && !isApproved(catalog, commitId, due)) {
    throw new Refusal('approvalMissing', [commitId, catalog.company]);
  }
  const moves = movesOf(due);
  assertNoFaults(brokenRules(catalog, { deployed: due }));

  const violations = violationFaults(catalog, moves, now);
  if (violations.length > 0 && !force) {
    throw new Refusal('createsViolations', [commitId, countOf(violations)], violations);
  }
  return deploymentEvents(due, commitId, violations.length > 0);
}

export function deploymentEvents(due: PendingVersion[], commitId: number, createsViolations: boolean): CatalogEvent[] {
  const data = { commitId, ...(createsViolations && { createsViolations }) };
  return [...deployedEvents(due, commitId), { type: 'DeploymentRecorded', data }];
}
