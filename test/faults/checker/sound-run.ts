// A small run in which nothing went wrong, for the checker's own tests to spoil.
import type { Evidence, LogEvent } from '../evidence.js';
import type { Intent, Write } from '../history.js';

type Step = [intent: Omit<Intent, 'company'>, id: number | undefined, ...events: [type: string, data: object][]];

const buyer = { name: 'Buyer', description: 'create', dutyIds: [] };
const seller = { name: 'Seller', description: 'create another', dutyIds: [] };
const chief = { name: 'Chief', description: 'rename', dutyIds: [] };

// Each step's events begin at the sequence in its comment.
const STEPS: Step[] = [
  /* 1 */ [
    { kind: 'create', token: 'create', name: 'Buyer' },
    1,
    ['RoleTemplateCreated', { roleTemplateId: 1, ...buyer }],
  ],
  /* 2 */ [
    { kind: 'create', token: 'create another', name: 'Seller' },
    2,
    ['RoleTemplateCreated', { roleTemplateId: 2, ...seller }],
  ],
  /* 3 */ [
    { kind: 'createDuty', token: 'duty', name: 'Pay' },
    7,
    ['DutyCreated', { dutyId: 7, name: 'Pay', description: 'duty' }],
  ],
  /* 4 */ [
    { kind: 'addDuty', token: 'add', roleTemplateId: 1, dutyId: 7 },
    undefined,
    ['RoleTemplateUpdated', { roleTemplateId: 1, ...buyer, dutyIds: [7], reason: 'duty-added' }],
  ],
  [{ kind: 'addDuty', token: 'add again', roleTemplateId: 1, dutyId: 7 }, undefined],
  /* 5 */ [
    { kind: 'removeDuty', token: 'remove', roleTemplateId: 1, dutyId: 7 },
    undefined,
    ['RoleTemplateUpdated', { roleTemplateId: 1, ...buyer, reason: 'duty-removed' }],
  ],
  /* 6 */ [
    { kind: 'update', token: 'rename', roleTemplateId: 1, name: 'Chief' },
    1,
    ['RoleTemplateUpdated', { roleTemplateId: 1, ...chief }],
  ],
  /* 7 */ [
    { kind: 'delete', token: 'delete', roleTemplateId: 2 },
    undefined,
    ['RoleTemplateDeleted', { roleTemplateId: 2 }],
  ],
  /* 8 */ [
    { kind: 'commit', token: 'commit' },
    1,
    ['RoleTemplateCommitted', { roleTemplateId: 1, version: chief }],
    ['CommitRecorded', { commitId: 1, message: 'commit', templateCount: 1 }],
  ],
  /* 10 */ [
    { kind: 'deploy', token: 'deploy', commitId: 1 },
    undefined,
    ['RoleTemplateDeployed', { roleTemplateId: 1, version: chief }],
    ['DeploymentRecorded', { commitId: 1 }],
  ],
  [{ kind: 'deploy', token: 'deploy again', commitId: 1 }, undefined],
];

const ROWS = {
  'template 1': { name: 'Chief', description: 'rename', isChanged: false, isPendingDeployment: false },
  'versions 1': [chief, chief, chief],
  'versions 2': [null, null, null],
  'duty 7': 'Pay',
  'commit 1': 'commit',
};

export function soundRun(): Evidence {
  const company = 'DEV';
  const log: LogEvent[] = [];
  const writes = STEPS.map(([intent, id, ...events], index): Write => {
    const changeEnd = log.length + events.length;
    for (const [type, data] of events) {
      const sequence = log.length + 1;
      const idempotency = { key: intent.token };
      log.push({ sequence, id: `e${sequence}`, type, data, changeEnd, logId: 'log', userId: 9, idempotency });
    }
    return { ...intent, company, attempts: [{ instance: index % 2, outcome: 'done', position: changeEnd, id }] };
  });

  const topic = log.map(({ id, type, sequence, changeEnd, logId, data, userId }) => ({
    key: company,
    value: { id, type, sequence: `${sequence}`, changeend: `${changeEnd}`, logid: logId, data: { ...data, userId } },
  }));
  const readModels = ['one', 'other', 'rebuilt'].map((owner) => ({ owner, rows: ROWS, digests: { history: 'same' } }));
  const seen = { name: 'Chief', description: 'rename' };
  const read = { company, instance: 0, outcome: 'done', roleTemplateId: 1, position: 6, mustReflect: 6, seen } as const;

  const companies = [{ company, log, readModels }];
  const evidence: Evidence = {
    writes,
    reads: [read],
    companies,
    topic,
    instanceCount: 2,
    faults: ['kill'],
    crashes: [],
  };
  // Through JSON, so that no two parts share an object.
  return JSON.parse(JSON.stringify(evidence));
}
