// A small run in which nothing went wrong, for the checker's own tests to spoil.
import type { CompanyEvidence, Evidence, LogEvent } from '../evidence.js';
import type { Write } from '../history.js';
import { ACCESS_ROWS, ACCESS_STEPS, checksAfter, type Event, type Step } from './sound-access.js';
import { after, DATED_CHECKS, DATED_ROWS, DATED_STEPS, reader, reading, START } from './sound-dates.js';
import { COUNTS, LOAD_ROWS, LOAD_STEPS } from './sound-loads.js';
import type { Version } from './versions.js';

const bare = { requiredUserLevel: 200, moduleId: null, dutyIds: [] };
const buyer = { name: 'Buyer', description: 'create', ...bare };
const seller = { name: 'Seller', description: 'create another', ...bare };
const chief = { name: 'Chief', description: 'rename', ...bare };
const clerk = { name: 'Clerk', description: 'create a holder', requiredUserLevel: 300, moduleId: 5, dutyIds: [7] };
const permissions = ['invoice:approve', 'order:read:1'];
const refund = { name: 'Refund', description: 'edit duty', requiredUserLevel: 300, permissions };
const order = { name: 'Order', description: 'another duty', requiredUserLevel: 200, permissions: [] };
const ledger = { name: 'Ledger', description: 'module' };
// Another type may have the same name.
const orders = { name: 'Order', description: 'another module' };

const count = (templateCount: number, dutyCount: number, moduleCount: number) => ({
  templateCount,
  dutyCount,
  moduleCount,
});

/** The clerk, its duty and its module, which move together. */
const trio = (action: string, dataFor: (version: object) => object): Event[] => [
  [`Module${action}`, { moduleId: 5, ...dataFor(ledger) }],
  [`Duty${action}`, { dutyId: 7, ...dataFor(refund) }],
  [`RoleTemplate${action}`, { roleTemplateId: 3, ...dataFor(clerk) }],
];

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
    ['DutyCreated', { dutyId: 7, name: 'Pay', description: 'duty', requiredUserLevel: 200 }],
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
    { kind: 'commit', token: 'commit', roleTemplateId: 1 },
    1,
    ['RoleTemplateCommitted', { roleTemplateId: 1, commitId: 1, version: chief }],
    ['CommitRecorded', { commitId: 1, message: 'commit', ...count(1, 0, 0) }],
  ],
  /* 10 */ [
    { kind: 'deploy', token: 'deploy', commitId: 1 },
    undefined,
    ['RoleTemplateDeployed', { roleTemplateId: 1, commitId: 1, version: chief }],
    ['DeploymentRecorded', { commitId: 1 }],
  ],
  [{ kind: 'deploy', token: 'deploy again', commitId: 1 }, undefined],
  /* 12 */ [
    { kind: 'createModule', token: 'module', name: 'Ledger' },
    5,
    ['ModuleCreated', { moduleId: 5, ...ledger }],
  ],
  /* 13 */ [
    { kind: 'createModule', token: 'another module', name: 'Order' },
    6,
    ['ModuleCreated', { moduleId: 6, ...orders }],
  ],
  /* 14 */ [{ kind: 'createDuty', token: 'another duty', name: 'Order' }, 8, ['DutyCreated', { dutyId: 8, ...order }]],
  /* 15 */ [
    { kind: 'updateDuty', token: 'edit duty', dutyId: 7, name: 'Refund', requiredUserLevel: 300, permissions },
    7,
    ['DutyUpdated', { dutyId: 7, ...refund }],
  ],
  /* 16 */ [
    { kind: 'create', token: 'create a holder', name: 'Clerk', requiredUserLevel: 300, dutyId: 7, moduleId: 5 },
    3,
    ['RoleTemplateCreated', { roleTemplateId: 3, ...clerk }],
  ],
  /* 17 */ [
    { kind: 'commit', token: 'take along', roleTemplateId: 3 },
    2,
    ...trio('Committed', (version) => ({ commitId: 2, version })),
    ['CommitRecorded', { commitId: 2, message: 'take along', ...count(1, 1, 1) }],
  ],
  /* 21 */ [
    { kind: 'revert', token: 'revert', commitId: 2 },
    3,
    ...trio('Deleted', () => ({ reason: 'restore' })),
    ...trio('Committed', () => ({ commitId: 3, version: null })),
    ['CommitRecorded', { commitId: 3, message: 'revert', revertedCommitId: 2, ...count(1, 1, 1) }],
  ],
  /* 28 */ [
    { kind: 'deploy', token: 'deploy an older one', commitId: 2 },
    undefined,
    ...trio('Deployed', (version) => ({ commitId: 2, version })),
    ['DeploymentRecorded', { commitId: 2 }],
  ],
  /* 32 */ [
    { kind: 'revert', token: 'bring back', commitId: 3 },
    4,
    ...trio('Created', (version) => ({ ...version, reason: 'restore' })),
    ...trio('Committed', (version) => ({ commitId: 4, version })),
    ['CommitRecorded', { commitId: 4, message: 'bring back', revertedCommitId: 3, ...count(1, 1, 1) }],
  ],
  /* 39 */ [
    { kind: 'commit', token: 'commit all' },
    5,
    ['ModuleCommitted', { moduleId: 6, commitId: 5, version: orders }],
    ['DutyCommitted', { dutyId: 8, commitId: 5, version: order }],
    ['CommitRecorded', { commitId: 5, message: 'commit all', ...count(0, 1, 1) }],
  ],
  /* 42 */ [
    { kind: 'deploy', token: 'deploy all', commitId: 5 },
    undefined,
    ['ModuleDeployed', { moduleId: 6, commitId: 5, version: orders }],
    ['DutyDeployed', { dutyId: 8, commitId: 5, version: order }],
    ['DeploymentRecorded', { commitId: 5 }],
  ],
  /* 45 */ [{ kind: 'deleteDuty', token: 'delete duty', dutyId: 8 }, undefined, ['DutyDeleted', { dutyId: 8 }]],
  /* 46 */ [
    { kind: 'commit', token: 'commit a deletion' },
    6,
    ['DutyCommitted', { dutyId: 8, commitId: 6, version: null }],
    ['CommitRecorded', { commitId: 6, message: 'commit a deletion', ...count(0, 1, 0) }],
  ],
  ...ACCESS_STEPS,
];

const inForce = (object: string, version: Version) => ({
  [object]: { name: version.name, description: version.description, isChanged: false, isPendingDeployment: false },
  [`versions of ${object}`]: [version, version, version],
});

const ROWS = {
  ...inForce('template 1', chief),
  'versions of template 2': [null, null, null],
  ...inForce('template 3', clerk),
  ...inForce('duty 7', refund),
  'versions of duty 8': [null, null, order],
  ...inForce('module 5', ledger),
  ...inForce('module 6', orders),
  'commit 1': 'commit',
  'commit 2': 'take along',
  'commit 3': 'revert',
  'commit 4': 'bring back',
  'commit 5': 'commit all',
  'commit 6': 'commit a deletion',
  ...ACCESS_ROWS,
};

/** The events of an import that puts these in force. The target gives them ids of its own. */
function importing(sourceCommitId: number, objects: [prefix: string, id: object, version: Version][]): Step {
  const commitId = sourceCommitId;
  const staged = (action: string) =>
    objects.map(([prefix, id, version]): Event => [prefix + action, { ...id, commitId, version }]);
  return [
    { kind: 'deploy', token: `import ${commitId}` },
    undefined,
    ...objects.map(([prefix, id, version]): Event => [`${prefix}Created`, { ...id, ...version, reason: 'import' }]),
    ...staged('Committed'),
    ...staged('Deployed'),
    ['BundleImported', { sourceCommitId, commitId }],
  ];
}

const shippedClerk = { ...clerk, moduleId: 21, dutyIds: [22] };

const SHIPPED_STEPS = [
  /* 1 */ importing(1, [['RoleTemplate', { roleTemplateId: 20 }, chief]]),
  /* 5 */ importing(2, [
    ['Module', { moduleId: 21 }, ledger],
    ['Duty', { dutyId: 22 }, refund],
    ['RoleTemplate', { roleTemplateId: 23 }, shippedClerk],
  ]),
];

const SHIPPED_ROWS = {
  ...inForce('template 20', chief),
  ...inForce('module 21', ledger),
  ...inForce('duty 22', refund),
  ...inForce('template 23', shippedClerk),
};

export function soundRun(): Evidence {
  const datedRows = { ...DATED_ROWS, ...inForce('duty 1', reading), ...inForce('template 1', reader) };
  const [dev, prod, test, bulk] = [
    companyAfter('DEV', STEPS, ROWS, 0),
    companyAfter('PROD', DATED_STEPS, datedRows, START),
    companyAfter('TEST', SHIPPED_STEPS, SHIPPED_ROWS, 0),
    companyAfter('BULK', LOAD_STEPS, LOAD_ROWS, 0),
  ];
  const seen = { name: 'Chief', description: 'rename' };
  const read = { company: 'DEV', instance: 0, roleTemplateId: 1, position: 6, mustReflect: 6, seen };

  const evidence: Evidence = {
    writes: [...dev.writes, ...prod.writes, ...bulk.writes],
    reads: [{ ...read, outcome: 'done', sentAt: 6500, endedAt: 6510 }],
    counts: COUNTS,
    checks: [...checksAfter(dev.writes), ...Object.values(DATED_CHECKS)],
    shipments: [
      { kind: 'import', commitId: 1, outcome: 'done' },
      { kind: 'promotion', commitId: 2, outcome: 'done' },
    ],
    companies: [dev.stored, prod.stored, test.stored, { ...bulk.stored, aside: ['AsideCleared'] }],
    topic: [...dev.topic, ...prod.topic, ...test.topic, ...bulk.topic],
    instanceCount: 2,
    clocks: [0, 1].map((instance) => ({ instance, skewMs: 0, from: 0, until: 2 * START })),
    endedAt: START + 60_000,
    faults: ['kill'],
    crashes: [],
  };
  // Through JSON, so that no two parts share an object.
  return JSON.parse(JSON.stringify(evidence));
}

/** With a `start` of 0, the events all bear one time, which has no bearing on anything. */
function companyAfter(company: string, steps: Step[], rows: Record<string, unknown>, start: number) {
  const log: LogEvent[] = [];
  const writes = steps.map(([intent, id, ...events], index): Write => {
    const changeEnd = log.length + events.length;
    for (const [type, data] of events) {
      const sequence = log.length + 1;
      const idempotency = { key: intent.token };
      log.push({
        sequence,
        id: `e${sequence}`,
        type,
        data,
        time: after(start && index * 1000),
        changeEnd,
        logId: 'log',
        userId: 9,
        idempotency,
      });
    }
    const times = { sentAt: start + index * 1000, endedAt: start + index * 1000 + 10 };
    return {
      ...intent,
      company,
      attempts: [{ instance: index % 2, outcome: 'done', position: changeEnd, id, ...times }],
    };
  });

  const topic = log.map(({ id, type, sequence, changeEnd, logId, data, userId }) => ({
    key: company,
    value: {
      id,
      type,
      sequence: `${sequence}`,
      changeend: `${changeEnd}`,
      logid: logId,
      data: { ...data, private: undefined, userId },
    },
  }));
  const readModels = ['one', 'other', 'rebuilt'].map((owner) => ({ owner, rows, digests: { history: 'same' } }));
  const feed = topic.map(({ value }) => value);
  const stored: CompanyEvidence = { company, log, readModels, feeds: [feed, feed], aside: [] };
  return { writes, topic, stored };
}
