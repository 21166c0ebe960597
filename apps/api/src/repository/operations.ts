import { NIL as NIL_UUID } from 'uuid';
import { perType, STAGES } from '#catalog';
import { APPROVAL, DEPLOYMENT, DRIFT, HISTORY_ENTRY } from '#contract';
import { IMPACT, OBJECT_CHANGE, OBJECT_COMMIT, OBJECT_IMPORT, OBJECT_PENDING_DEPLOYMENT } from '#contract';
import { CHANGES, changesOfCommit, COMMITS, dueInCommit, historyOf, PENDING_DEPLOYMENTS } from '#read-model';
import { ONE_DUTY, ONE_MODULE } from '../definitions/operations.js';
import { listOf, type OperationSpec } from '../http/operation.js';
import { COUNT } from '../openapi/schemas.js';
import { ONE_TEMPLATE } from '../templates/operations.js';
import { ExcerptDocument, ExcerptRequest, ExportedBundle, ImportRequest } from './bundle.dto.js';
import { reportWithoutPeople } from './import-report.js';
import { CommitReference, CreateApproval, CreateCommit, CreateDeployment, CreateRevert } from './repository.dto.js';

export const MAX_TOP = 1000;

const ONE_COMMIT = { version: 2, output: { root: 'commit', item: OBJECT_COMMIT } };

const OF_COMMIT = { commitId: { schema: { type: 'integer', minimum: 1 }, description: 'Default: the newest' } };
const TO_IMPORT = {
  needs: ['templates:write', 'repository:commit', 'repository:deploy'],
  needsToLook: ['templates:read', 'repository:read'],
} satisfies Partial<OperationSpec>;

export const REPOSITORY_OPERATIONS = {
  listChanges: {
    summary: 'List what differs from the committed versions',
    needs: ['repository:read'],
    version: 2,
    ...listOf('changes', OBJECT_CHANGE, CHANGES, MAX_TOP),
  },
  commit: {
    summary: 'Commit changes, all or nothing',
    needs: ['repository:commit'],
    input: { wrapper: 'commit', dto: CreateCommit },
    status: 201,
    ...ONE_COMMIT,
  },
  listCommits: {
    summary: 'List commits',
    needs: ['repository:read'],
    version: 2,
    ...listOf('commits', OBJECT_COMMIT, COMMITS, MAX_TOP),
  },
  readCommit: { summary: 'Read a commit with its changes', needs: ['repository:read'], ...ONE_COMMIT },
  listCommitChanges: {
    summary: "List a commit's changes",
    needs: ['repository:read'],
    version: 2,
    ...listOf('changes', OBJECT_CHANGE, changesOfCommit(0), MAX_TOP),
  },
  revert: {
    summary: 'Make a commit that undoes this one',
    needs: ['templates:write', 'repository:commit'],
    input: { wrapper: 'revert', dto: CreateRevert, isOptional: true },
    status: 201,
    ...ONE_COMMIT,
  },
  listPending: {
    summary: 'List what is committed and not yet deployed',
    needs: ['repository:read'],
    version: 2,
    ...listOf('pendingDeployments', OBJECT_PENDING_DEPLOYMENT, PENDING_DEPLOYMENTS, MAX_TOP),
  },
  listDue: {
    summary: 'List what deploying a commit would change',
    needs: ['repository:read'],
    version: 2,
    ...listOf('pendingDeployments', OBJECT_PENDING_DEPLOYMENT, dueInCommit(0, 0), MAX_TOP),
  },
  readImpact: {
    summary: 'Read who would gain and lose what if a commit were deployed',
    needs: ['access:read'],
    version: 2,
    parameters: OF_COMMIT,
    output: { root: 'impact', item: IMPACT },
  },
  approve: {
    summary: 'Approve all that deploying a commit would put in force',
    needs: ['repository:approve'],
    version: 2,
    input: { wrapper: 'approval', dto: CreateApproval, isOptional: true },
    status: 201,
    output: { root: 'approval', item: APPROVAL },
  },
  deploy: {
    summary: "Put one of this company's commits in force here",
    needs: ['repository:deploy'],
    version: 2,
    input: { wrapper: 'deployment', dto: CreateDeployment },
    status: 201,
    output: { root: 'deployment', item: DEPLOYMENT },
  },

  exportBundle: {
    summary: 'Export every committed version as of a commit',
    needs: ['repository:read'],
    version: 2,
    parameters: OF_COMMIT,
    document: { root: 'bundle', dto: ExportedBundle },
  },
  exportExcerpt: {
    summary: "Export some of a commit's entries, for a promotion. It changes nothing",
    needs: ['repository:read'],
    version: 2,
    input: { wrapper: 'excerpt', dto: ExcerptRequest },
    document: { root: 'excerpt', dto: ExcerptDocument },
  },
  readDrift: {
    summary: 'List the keys that may have drifted since the last promotion from a source',
    ...TO_IMPORT,
    version: 2,
    parameters: {
      logId: {
        schema: { type: 'string', example: NIL_UUID },
        description: "As in the source of the promotion's bundle",
        required: true,
      },
      company: { schema: { type: 'string', example: 'DEV' }, required: true },
      stage: { schema: { type: 'string', enum: [...STAGES] }, description: 'How far it will go. Default: deployed' },
      after: {
        schema: COUNT,
        description: 'The `next` of the page before, or 0 for every object',
      },
    },
    output: { root: 'drift', item: DRIFT },
  },
  importBundle: {
    summary: 'Import a bundle, all or nothing',
    ...TO_IMPORT,
    version: 2,
    input: { wrapper: 'import', dto: ImportRequest, maxMebibytes: 32 },
    status: [201, 200],
    output: { root: 'import', item: OBJECT_IMPORT },
    withoutPeople: reportWithoutPeople,
  },
} satisfies Record<string, OperationSpec>;

const OUTPUTS = { roleTemplate: ONE_TEMPLATE, duty: ONE_DUTY, module: ONE_MODULE };

export const VERSION_OPERATIONS = perType(
  (type) =>
    ({
      discard: {
        summary: 'Put the working copy back to the committed version',
        needs: ['templates:write'],
        status: [200, 202],
        output: OUTPUTS[type],
      },
      restore: {
        summary: "Make the working copy a commit's version",
        needs: ['templates:write'],
        input: { wrapper: 'restore', dto: CommitReference },
        status: [200, 202],
        output: OUTPUTS[type],
      },
      listHistory: {
        summary: 'List its events',
        needs: ['repository:read'],
        ...listOf('history', HISTORY_ENTRY, historyOf({ type, id: 0 }), MAX_TOP),
      },
    }) satisfies Record<string, OperationSpec>,
);
