import { CHANGE, COMMIT, DEPLOYMENT, HISTORY_ENTRY, IMPORT, PENDING_DEPLOYMENT } from '#contract';
import { CHANGES, COMMITS, historyOf, PENDING_DEPLOYMENTS } from '#read-model';
import { listOf, type OperationSpec } from '../http/operation.js';
import { ONE_TEMPLATE } from '../templates/operations.js';
import { BundleDocument, ImportRequest } from './bundle.dto.js';
import { CommitReference, CreateCommit } from './repository.dto.js';

const ONE_COMMIT = { root: 'commit', item: COMMIT };
const MAX_TOP = 1000;

export const REPOSITORY_OPERATIONS = {
  listChanges: {
    summary: 'List what differs from the committed versions',
    needs: ['repository:read'],
    ...listOf('changes', CHANGE, CHANGES, MAX_TOP),
  },
  commit: {
    summary: 'Commit changes, all or nothing',
    needs: ['repository:commit'],
    input: { wrapper: 'commit', dto: CreateCommit },
    status: 201,
    output: ONE_COMMIT,
  },
  listCommits: { summary: 'List commits', needs: ['repository:read'], ...listOf('commits', COMMIT, COMMITS, MAX_TOP) },
  readCommit: { summary: 'Read a commit with its changes', needs: ['repository:read'], output: ONE_COMMIT },
  listPending: {
    summary: 'List what is committed and not yet deployed',
    needs: ['repository:read'],
    ...listOf('pendingDeployments', PENDING_DEPLOYMENT, PENDING_DEPLOYMENTS, MAX_TOP),
  },
  deploy: {
    summary: 'Record that the versions as of a commit are deployed',
    needs: ['repository:deploy'],
    input: { wrapper: 'deployment', dto: CommitReference },
    status: 201,
    output: { root: 'deployment', item: DEPLOYMENT },
  },

  discard: {
    summary: 'Put the working copy back to the committed version',
    needs: ['templates:write'],
    status: [200, 202],
    output: ONE_TEMPLATE,
  },
  restore: {
    summary: "Make the working copy a commit's version",
    needs: ['templates:write'],
    input: { wrapper: 'restore', dto: CommitReference },
    status: [200, 202],
    output: ONE_TEMPLATE,
  },
  listHistory: {
    summary: "List a role template's events",
    needs: ['repository:read'],
    ...listOf('history', HISTORY_ENTRY, historyOf(0), MAX_TOP),
  },

  exportBundle: {
    summary: 'Export every committed version as of a commit',
    needs: ['repository:read'],
    document: { root: 'bundle', dto: BundleDocument },
  },
  importBundle: {
    summary: 'Import a bundle, all or nothing',
    needs: ['templates:write', 'repository:commit', 'repository:deploy'],
    input: { wrapper: 'import', dto: ImportRequest, maxMebibytes: 32 },
    status: [201, 200],
    output: { root: 'import', item: IMPORT },
  },
} satisfies Record<string, OperationSpec>;
