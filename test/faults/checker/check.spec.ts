import type { Evidence } from '../evidence.js';
import type { Attempt, Check, Write } from '../history.js';
import { check } from './check.js';
import { after, DATED_CHECKS, START } from './sound-dates.js';
import { sheetAt } from './sound-loads.js';
import { soundRun } from './sound-run.js';
import type { ViolationKind } from './violation.js';

let run: Evidence;
beforeEach(() => void (run = soundRun()));

const violations = () => check(run, { faults: 1, operations: 77, changeBytes: 1000 });
const found = () => [...new Set(violations().map(([kind]) => kind))];
const log = () => run.companies[0].log;
const event = (sequence: number) => log()[sequence - 1];
const readModel = () => run.companies[0].readModels[1];
const write = (token: string) => run.writes.find((candidate) => candidate.token === token)!;
const addWrite = (fields: Partial<Write>, ...attempts: Attempt[]) =>
  run.writes.push({ kind: 'create', company: 'DEV', token: 'extra', ...fields, attempts });
const appendCopyOf = (sequence: number) => log().push({ ...event(sequence), id: 'copy', sequence: 59, changeEnd: 59 });
/** Leaves no gap, and a commit's counts agree with what is left. */
const omit = (sequence: number, counts = {}) => {
  event(sequence).type = 'Omitted';
  Object.assign(event(event(sequence).changeEnd).data, counts);
};
const committedDuty = (dutyId: number, version: object) => ({ type: 'DutyCommitted', data: { dutyId, version } });

const unknown: Attempt = { instance: 0, outcome: 'unknown', sentAt: 0, endedAt: 0 };
const done = (position: number, id?: number): Attempt => ({ ...unknown, outcome: 'done', position, id });
const refused = (status: number): Attempt => ({ ...unknown, outcome: 'refused', status });

/** On the instance that acknowledged the write, or else on the other, with Rolebook-Min-Position. */
const checkAfter = (token: string, statesPosition = false) =>
  run.checks.find(
    (one) => one.mustReflect === write(token).attempts[0].position && one.statesPosition === statesPosition,
  )!;
const addCheckAfter = (token: string, fields: Partial<Check>) => run.checks.push({ ...checkAfter(token), ...fields });
const dropChecks = (isDropped: (one: Check) => unknown) => (run.checks = run.checks.filter((one) => !isDropped(one)));
const feed = () => run.companies[0].feeds[1];
const publish = (data: unknown, fields: object) => Object.assign(data as object, fields);

const dated = (sequence: number) => run.companies[1].log[sequence - 1];
const shipped = (sequence: number) => run.companies[2].log[sequence - 1];
const bulk = () => run.companies[3];
const loaded = (sequence: number) => bulk().log[sequence - 1];
const addLoad = (...attempts: Attempt[]) =>
  addWrite({ kind: 'load', company: 'BULK', sheet: sheetAt(203) }, ...attempts);
const datedCheck = (when: keyof typeof DATED_CHECKS) =>
  run.checks.find(({ sentAt }) => sentAt === DATED_CHECKS[when].sentAt)!;
const allow = (when: keyof typeof DATED_CHECKS) => (datedCheck(when).isAllowed = true);
const skew = (skewMs: number) => (run.clocks[0].skewMs = skewMs);
const LEAP = 15 * 86_400_000;
/** Makes its change one that no client's token or key leads to. */
const untrace = (token: string) => run.writes.splice(run.writes.indexOf(write(token)), 1);

type Spoil = () => unknown;

it.each<[string, Spoil]>([
  ['a sound run', () => undefined],
  ['an unknown write that landed', () => (write('create').attempts = [unknown])],
  ['an unknown write that did not land', () => addWrite({}, unknown)],
  [
    'a first attempt that landed after its retry was refused',
    () => (write('create').attempts = [unknown, refused(400)]),
  ],
  ['a refused write that is absent', () => addWrite({}, refused(503))],
  ['a repeat with the same id', () => write('create').attempts.push(refused(503), done(9, 1))],
  ['a write without a key', () => delete event(1).idempotency],
  ['a 404 for what is deleted', () => Object.assign(run.reads[0], { roleTemplateId: 2, position: 7, seen: null })],
  ['an allow after the end, by a clock that is behind and cannot know', () => (skew(-1000), allow('after the end'))],
  [
    'a denial before the end, by a clock that is ahead',
    () => (skew(2000), (datedCheck('before the end').isAllowed = false)),
  ],
  [
    'an allow before the start, by a clock that has leapt',
    () => (run.clocks.push({ ...run.clocks[0], skewMs: LEAP }), allow('before the start')),
  ],
  ['a repeat of what changed nothing', () => write('active as it is').attempts.push(done(17, 60))],
  ["a promotion's deployment", () => (untrace('deploy an older one'), addWrite({}, unknown))],
  ['an older commit that is refused', () => run.shipments.push({ kind: 'import', commitId: 1, outcome: 'refused' })],
  ...['ApprovalRequired', 'ApprovalLifted', 'LogRestored'].map((type): [string, Spoil] => [
    `an event of the type ${type}`,
    () => {
      untrace('active as it is');
      addWrite({}, unknown);
      const published = [run.topic[70].value, ...run.companies[1].feeds.map((one) => one[12])];
      for (const one of [dated(13), ...published]) one.type = type;
    },
  ]),
  ['an unknown load that landed', () => (write('second load').attempts = [unknown])],
  ['an unknown load that did not land', () => addLoad(unknown)],
  ['a count before the first event', () => Object.assign(run.counts[1], { mustReflect: 0, position: 0 })],
  ['a count of a load that another has replaced', () => Object.assign(run.counts[1], { level: 201, position: 7 })],
  ['repeats on Kafka', () => run.topic.splice(5, 0, ...run.topic.slice(1, 4))],
  ['a username in another letter case', () => addCheckAfter('first grant', { username: 'ANN.ONE' })],
  ['an allow for one resource', () => addCheckAfter('first grant', { permission: 'order:read:1' })],
  ['a check that had no answer', () => addCheckAfter('end', { ...unknown, position: undefined, isAllowed: undefined })],
  [
    'an allow by an instance that need not know of the revocation',
    () => addCheckAfter('end', { mustReflect: 53, position: 53, isAllowed: true }),
  ],
  [
    'an allow that overlaps a new grant',
    () =>
      addCheckAfter('end', { endedAt: write('second grant').attempts[0].sentAt + 1, position: 56, isAllowed: true }),
  ],
])('accepts %s', (_, change) => {
  change();
  expect(found()).toEqual([]);
});

const BAD_RUNS: Record<ViolationKind, Record<string, Spoil>> = {
  'acknowledged write lost': {
    'with no event': () => addWrite({}, unknown, done(11, 3)),
    'acknowledged under another id': () => (write('create').attempts = [done(1, 2)]),
    'acknowledged at a position before its event': () => (write('rename').attempts = [done(5, 1)]),
    'a duty that was not held': () => (write('add again').attempts = [done(5)]),
    'a commit with no event': () => addWrite({ kind: 'commit' }, done(47, 7)),
    'a commit under another id': () => (write('commit all').attempts = [done(41, 4)]),
    'a revert with no event': () => addWrite({ kind: 'revert', commitId: 6 }, done(47, 7)),
    'a revert under the id that it reverts': () => (write('revert').attempts = [done(27, 2)]),
    'a revert acknowledged half-way': () => (write('revert').attempts = [done(23, 3)]),
    'a deployment that was not recorded': () => (write('deploy again').attempts = [done(9)]),
    'a revocation with no event': () => addWrite({ kind: 'putOnLeave', userId: 50 }, done(53, 50)),
    'an assignment that had not ended': () => (write('end again').attempts = [done(53, 1)]),
    'a role that was not held': () => (write('assign again').attempts = [done(54, 1)]),
    'a role held under another id': () => (write('assign again').attempts = [done(56, 1)]),
    'an end of what had expired, with no event': () =>
      addWrite({ kind: 'endAssignment', company: 'PROD', userId: 60, userAssignmentId: 3 }, done(16, 3)),
    'a leave that is stored as changing nothing': () => (write('active as it is').kind = 'putOnLeave'),
    'an import with no event': () => run.shipments.push({ kind: 'import', commitId: 5, outcome: 'done' }),
    'a promotion that its source has not deployed': () => [31, 44].forEach((one) => (event(one).data.commitId = 1)),
    'a load with no event': () => addLoad(done(7)),
    'a load acknowledged half-way': () => (write('second load').attempts = [done(6)]),
    'a user under another id': () => (write('hire ann').attempts = [done(48, 51)]),
  },
  'write applied twice': {
    'by its content': () => appendCopyOf(6),
    'by its key': () => appendCopyOf(7),
    'an import': () => (shipped(5).idempotency = shipped(1).idempotency),
    'a load': () => bulk().log.push(...[5, 6, 7].map((one) => ({ ...loaded(one), sequence: one + 3, changeEnd: 10 }))),
    'by its private text': () => (appendCopyOf(49), delete event(59).idempotency),
  },
  'refused write present': {
    'an import': () => (run.shipments[0].outcome = 'refused'),
    'a load that gave way': () => (write('second load').attempts = [refused(503)]),
    'after a 400': () => (write('create').attempts = [refused(400)]),
    'after a 503 that says nothing was written': () => (write('delete').attempts = [refused(503)]),
  },
  'write misapplied': {
    'a load with a row of another load': () => (loaded(6).data.description = loaded(2).data.description),
    'a load with a row that is cut short': () => (loaded(2).data.description = loaded(2).data.description.slice(0, -1)),
    'a load with a row twice': () => (loaded(6).data = loaded(5).data),
    'an edit that brings back a removed duty': () => (event(6).data.dutyIds = [7]),
    'a deletion of another template': () => (write('delete').roleTemplateId = 1),
    'a commit of an old version': () => (event(8).data.version.name = 'Buyer'),
    'a deployment of an uncommitted version': () => (event(10).data.version.name = 'Buyer'),
    'a second template in the same change': () => {
      event(1).changeEnd = 2;
      event(2).data.description = 'create';
    },
    'a new template without its module': () => (write('create').moduleId = 5),
    'an edit of another duty': () => (write('edit duty').dutyId = 8),
    'a deletion of another duty': () => (write('delete duty').dutyId = 7),
    'an edit that ignores the level': () => (write('edit duty').requiredUserLevel = 100),
    'a duty taken along for no need': () => (write('commit all').roleTemplateId = 3),
    'a deployment of another commit': () => (event(44).data.commitId = 4),
    'a revert that names another commit': () => (event(27).data.revertedCommitId = 1),
    'a revert to a version that never was': () => (event(33).data.name = 'Pay'),
    'an edit that ignores the permissions': () => (write('edit duty').permissions = ['order:read']),
    'a deployment of other permissions': () => event(29).data.version.permissions.pop(),
    'a user at another level': () => (write('hire bob').userLevel = 200),
    'a demotion that ignores the level': () => (write('demote').userLevel = 200),
    'a leave that deactivates': () => (event(50).data.status = 9),
    'a deactivation that leaves an assignment': () => (log().pop(), (event(57).changeEnd = 57)),
    'an assignment that ignores its end': () => (dated(10).data.validTo = null),
    'a start that a leap has passed, and that is not kept': () =>
      (dated(12).time = dated(12).data.validFrom = after(LEAP)),
    'an end that makes an assignment longer': () => (dated(17).data.validTo = after(11_000)),
    'an assignment that leaves its expired forerunner': () => (dated(15).type = 'Omitted'),
    'an end of another assignment': () => (write('end').userAssignmentId = 2),
  },
  'repeat answered differently': {
    'another id': () => write('create').attempts.push(done(9, 2)),
    'a refusal, where nothing had changed': () => write('active as it is').attempts.push(refused(409)),
    'a refusal': () => write('create').attempts.push(refused(400)),
    'taken for another request': () => addWrite({}, unknown, refused(422)),
  },
  'change nobody asked for': {
    'with an unknown token': () => run.writes.shift(),
    'a deployment that no promotion is of': () => untrace('deploy all'),
    'a key that nobody sent': () => untrace('active as it is'),
    'an import of another commit': () => (shipped(14).data.sourceCommitId = 4),
  },
  'name given twice': {
    'in another letter case': () => (event(2).data.name = 'BUYER'),
    'by a rename': () => (event(6).data.name = 'Seller'),
    'to committed templates': () => (event(19).data.version.name = 'Chief'),
    'to deployed templates': () => (event(30).data.version.name = 'Chief'),
    'to working duties': () => (event(15).data.name = 'Order'),
    'to committed duties': () => (event(40).data.version.name = 'Refund'),
    'to deployed duties': () => (event(43).data.version.name = 'Refund'),
    'to working modules': () => (event(13).data.name = 'Ledger'),
    'to committed modules': () => (event(39).data.version.name = 'Ledger'),
    'to deployed modules': () => (event(42).data.version.name = 'Ledger'),
    'to users': () => (event(55).data.private.username = 'ANN.ONE'),
  },
  'reference to nothing': {
    'a working duty': () => (event(16).data.dutyIds = [9]),
    'a working module': () => (event(16).data.moduleId = 9),
    'a duty that is not committed': () => omit(18),
    'a module that is not committed': () => omit(17),
    'a duty that is not deployed': () => omit(29),
    'a module that is not deployed': () => omit(28),
    'a deletion under a working template': () => omit(23),
    'a deletion under a committed template': () => omit(26),
    'a deletion under a deployed template': () => Object.assign(event(43).data, { dutyId: 7, version: null }),
  },
  'duty above its template': {
    'when working': () => (event(16).data.requiredUserLevel = 200),
    'when committed': () => (event(18).data.version.requiredUserLevel = 500),
    'when deployed': () => (event(29).data.version.requiredUserLevel = 500),
    'raised under its holder': () => (Object.assign(event(40).data, { dutyId: 7 }).version.requiredUserLevel = 500),
  },
  'id given twice': {
    'to templates': () => (event(2).data.roleTemplateId = 1),
    'by an import': () => (shipped(7).data.roleTemplateId = 20),
    'to modules': () => (event(13).data.moduleId = 5),
    'to commits': () => appendCopyOf(9),
    'to users': () => (event(55).data.subjectUserId = 50),
    'to assignments': () => (event(56).data.userAssignmentId = 1),
    'to events': () => (event(2).id = 'e1'),
  },
  'gap in the log': { 'at its start': () => log().shift(), 'in its middle': () => log().splice(2, 1) },
  'change not whole': {
    'a load that the log ends inside': () => bulk().log.pop(),
    'a load that ends properly, a row short': () => (write('second load').sheet!.rows = 4),
    'cut short': () => log().pop(),
    'a commit that lacks a template': () => (event(9).data.templateCount = 2),
    'a commit that lacks a duty': () => (event(9).data.dutyCount = 1),
    'a commit that lacks a module': () => (event(9).data.moduleCount = 1),
    "a commit with another's event": () => (event(40).data.commitId = 9),
    'a commit of everything that leaves a duty': () => delete write('commit').roleTemplateId,
    'a commit that takes no module along': () => (event(16).data.moduleId = event(19).data.version.moduleId = 6),
    'a deployment that leaves a duty': () => omit(43),
    'a revert that leaves a working copy': () => omit(32),
    'a revert that leaves a committed version': () => omit(37, { templateCount: 0 }),
  },
  'log id changed': { 'half-way': () => (event(11).logId = 'another') },
  'stale read': {
    'behind an acknowledgement': () => (run.reads[0].mustReflect = 7),
    'a count behind a load': () => (run.counts[1].mustReflect = 7),
  },
  'part of a change read': {
    'at the end of a load': () => (run.counts[0].seen = 2),
    'inside a load, just as the log has it': () => Object.assign(run.counts[1], { position: 5, seen: 1 }),
  },
  'aside not cleared': {
    'a part after the last clearing': () => bulk().aside.push('ChangePart'),
    'a part that the clearing did not hide': () => bulk().aside.unshift('ChangePart'),
    'a part alone': () => (bulk().aside = ['ChangePart']),
  },
  'wrong read': {
    'a count of a load that has not landed': () => (run.counts[1].seen = 3),
    'a count that misses a load': () => run.counts.push({ ...run.counts[0], seen: 0 }),
    'a count inside a load': () => Object.assign(run.counts[1], { level: 203, position: 5 }),
    'an old version': () => (run.reads[0].seen!.name = 'Buyer'),
    'a 404 for what exists': () => (run.reads[0].seen = null),
    'half of a change': () => (run.reads[0].position = 8),
  },
  'stale check': { 'behind an acknowledgement': () => (checkAfter('end').position = 52) },
  'wrong decision': {
    'a denial of what is held': () => (checkAfter('return').isAllowed = false),
    'an allow before any assignment': () => (checkAfter('hire ann').isAllowed = true),
    'an allow of another action': () => addCheckAfter('first grant', { permission: 'invoice:read:1' }),
    'an allow of another resource': () => addCheckAfter('first grant', { permission: 'order:read:2' }),
    'an allow for another user': () => addCheckAfter('second grant', { username: 'bob.two' }),
    'an allow for nobody': () => addCheckAfter('second grant', { username: 'nobody' }),
    'an allow of what is not deployed': () => (event(29).data.version.permissions = []),
    'half of a change': () => (checkAfter('dismiss').position = 57),
    'a denial before the end': () => (datedCheck('before the end').isAllowed = false),
    'a denial for the sake of a leap': () => (
      (dated(11).time = after(LEAP)),
      (datedCheck('before the end').isAllowed = false)
    ),
    'no position': () => delete checkAfter('dismiss').position,
  },
  'allowed after revocation': {
    'of an assignment': () => (checkAfter('end').isAllowed = true),
    'by leave': () => (checkAfter('leave').isAllowed = true),
    'by a demotion': () => (checkAfter('demote').isAllowed = true),
    'by a deactivation': () => (checkAfter('dismiss').isAllowed = true),
    'on another instance, with Rolebook-Min-Position': () => (checkAfter('end', true).isAllowed = true),
    'some changes later': () => addCheckAfter('end', { mustReflect: 55, position: 55, isAllowed: true }),
    'that claims a position before it': () => addCheckAfter('end', { position: 53, isAllowed: true }),
    'that claims no position': () => addCheckAfter('end', { position: undefined, isAllowed: true }),
  },
  'allowed outside its dates': {
    'after the end': () => allow('after the end'),
    'by a clock that is behind what the log shows': () => (skew(-3_600_000), allow('after later writes')),
    'before the start': () => allow('before the start'),
    'before the start, for the sake of a leap': () => ((dated(13).time = after(LEAP)), allow('before the start')),
    'after a skew that is over': () => (
      run.clocks.push({ instance: 0, skewMs: -1000, from: 0, until: START }),
      allow('after the end')
    ),
  },
  'target differs from its source': {
    'in a working copy': () => (shipped(1).data.name = 'Buyer'),
    'in a permission': () => shipped(12).data.version.permissions.pop(),
    'in a duty that a role holds': () => (shipped(13).data.version.dutyIds = []),
    'by what is not deployed': () => (shipped(3).type = 'Omitted'),
    'by going back to an older commit': () =>
      ([shipped(4).data.sourceCommitId, shipped(14).data.sourceCommitId] = [3, 2]),
  },
  'read model differs from the log': {
    'a row of a load': () => delete bulk().readModels[0].rows['template 2'],
    'an assignment that has begun early': () =>
      publish(run.companies[1].readModels[0].rows['assignment 2'], { status: 4 }),
    'a user who is still active': () => Object.assign(readModel().rows['user 50']!, { status: 4 }),
    'an assignment that is still in force': () => Object.assign(readModel().rows['assignment 1']!, { isInForce: true }),
    'a missing row': () => delete readModel().rows['duty 7'],
    'a row too many': () => (readModel().rows['duty 8'] = readModel().rows['duty 7']),
    'a wrong flag': () => Object.assign(readModel().rows['template 1']!, { isChanged: true }),
    'a module that lacks a stage': () => ((readModel().rows['versions of module 5'] as unknown[])[2] = null),
  },
  'read models differ': { 'in one table': () => (readModel().digests.history = 'other') },
  'event missing from Kafka': {
    'in the middle': () => run.topic.splice(3, 1),
    'at the end': () => run.topic.pop(),
    'inside a load': () => run.topic.splice(-2, 1),
  },
  'first delivery out of order': { 'one too early': () => run.topic.unshift(run.topic[1]) },
  'message not in the log': {
    'under another id': () => (run.topic[0].value.id = 'never appended'),
    'with other data': () => (run.topic[0].value.data = {}),
    'beyond its end': () => log().splice(9),
    "with an author's name": () =>
      [shipped(1), run.topic[75].value].forEach(({ data }) => publish(data, { authors: [{ name: 'Ann' }] })),
    'under another key': () => run.topic.push({ ...run.topic[0], key: 'OTHER' }),
  },
  'feed differs from the log': {
    'inside a load': () => bulk().feeds[0].splice(5, 1),
    'cut short': () => feed().pop(),
    'with other data': () => (feed()[3].data = {}),
    'beyond its end': () => feed().push(feed()[0]),
  },
  'private data published': {
    'on Kafka': () => publish(run.topic[47].value.data, { private: {} }),
    'in the feed': () => publish(feed()[48].data, { private: event(49).data.private }),
    'under another name': () => publish(run.topic[48].value.data, { note: 'first grant' }),
    'outside the data of a later event': () => publish(feed()[49], { subject: 'users/ann.one' }),
  },
  'server error': {
    'on a count': () => (run.counts[1].status = 500),
    'on a check': () => addCheckAfter('end', refused(500)),
    'on a write': () => addWrite({}, { ...unknown, status: 500 }),
    'on a read': () => run.reads.push({ ...run.reads[0], outcome: 'refused', status: 500 }),
  },
  crash: { 'of an instance': () => run.crashes.push('ended unasked') },
  'too little happened': {
    'no fault': () => (run.faults = []),
    'few operations': () => (run.writes = run.writes.slice(1).filter(({ token }) => !token.endsWith('again'))),
    'mostly refusals': () => Array.from({ length: 120 }, (_, n) => addWrite({ token: `${n}` }, refused(503))),
    'no read answered': () => (run.reads[0].outcome = 'refused'),
    'a kind of write that never succeeded': () => (write('edit duty').attempts = [unknown]),
    'no duty taken along': () => delete write('take along').roleTemplateId,
    'an instance that did nothing': () => run.writes.forEach(({ attempts }) => (attempts[0].instance = 0)),
    'no import': () => (run.shipments[0].outcome = 'unknown'),
    'no promotion': () => (run.shipments[1].outcome = 'unknown'),
    'no check after an expiry': () =>
      dropChecks((one) => one.company === 'PROD' && !one.isAllowed && one.username === 'cy.three'),
    'no rebuilt read model': () => run.companies[0].readModels.pop(),
    'a feed that was not read': () => run.companies[0].feeds.pop(),
  },
};

describe.each(Object.entries(BAD_RUNS))('finds "%s"', (kind, cases) => {
  it.each(Object.entries(cases))('%s', (_, spoil) => {
    spoil();
    expect(found()).toContain(kind);
  });
});

// Other steps of the run suffer from these too, so the kind alone would prove nothing.
it.each<[string, Spoil, RegExp]>([
  ['a revert over an uncommitted edit', () => (event(18).data.version.name = 'Pay'), /revert revert.*over later work/],
  ['a revert over a later commit', () => (event(29).type = 'DutyCommitted'), /revert bring back.*over later work/],
  [
    'a deletion of a duty that only a deployed template holds',
    () => (event(30).data.version.dutyIds = [8]),
    /deleteDuty.*while a deployed template holds it/,
  ],
  ...['DutyImported', 'LineageRecorded', 'TombstoneRecorded'].map((type): [string, Spoil, RegExp] => [
    `a ${type} in a commit`,
    () => (event(39).type = type),
    new RegExp(`commit all.*with a ${type}`),
  ]),
  [
    'a commit that leaves a duty whose committed level is too high',
    () => Object.assign(event(10), committedDuty(7, { name: 'Pay', requiredUserLevel: 500 })) && omit(18),
    /commit take along.*without.*duty 7/,
  ],
  [
    'a commit that leaves the holder of a name that it needs',
    () => Object.assign(event(10), committedDuty(8, { name: 'Refund' })),
    /commit take along.*without.*duty 8/,
  ],
  ['an assignment below the level', () => (event(48).data.userLevel = 200), /assign first grant.*had to be refused/],
  ['an assignment of an inactive user', () => (event(53).data.status = 9), /assign second grant.*had to be refused/],
  ['a run without a large change', () => bulk().log.forEach(({ data }) => (data.description = '')), /^0 large changes/],
  ['a run in which no count saw a load', () => run.counts.splice(0, 1, run.counts[1]), /^0 counts/],
  ['a run without allows', () => dropChecks(({ isAllowed }) => isAllowed), /^0 allows/],
  ['a run without denials', () => dropChecks(({ isAllowed }) => !isAllowed), /^0 denials/],
  ['a run that refuses its checks', () => run.checks.forEach((one) => (one.outcome = 'refused')), /^0 checks done/],
  [
    'a run that never states a position',
    () => dropChecks((one) => one.statesPosition),
    /^0 checks on instance 1 with /,
  ],
  [
    'a run that never asks another instance',
    () => dropChecks((one) => one.statesPosition),
    /^0 .* on another instance/,
  ],
  [
    'a run that never asks the same instance',
    () => dropChecks((one) => !one.statesPosition),
    /^0 .* on the same instance/,
  ],
  ['a run that asks too late', () => run.checks.forEach((one) => (one.sentAt += 500)), /^0 .* on the same instance/],
  ['a run that never asks after a demotion', () => dropChecks((one) => one.position === 52), /^0 .* by setLevel/],
  ['a run that revokes what was never allowed', () => (event(29).data.version.permissions = []), /^0 .* by deactivate/],
])('finds %s', (_, spoil, detail) => {
  spoil();
  expect(violations().map(([, text]) => text)).toContainEqual(expect.stringMatching(detail));
});

it('finds an allow after a revocation even if it claims the position of a grant that was not yet asked for', () => {
  addCheckAfter('end', { position: 56, isAllowed: true });
  expect(violations()).toEqual([['allowed after revocation', expect.stringContaining('at 54 by endAssignment end')]]);
});

it('does not call it a revocation if the access was never held', () => {
  checkAfter('hire ann').isAllowed = true;
  expect(found()).toEqual(['wrong decision']);
});

it('does not blame an allow on a revocation that an earlier request, landing late, has undone', () => {
  addCheckAfter('leave', { position: 51, isAllowed: true });
  expect(found()).toContain('allowed after revocation');
  write('return').attempts.unshift(unknown);
  expect(found()).not.toContain('allowed after revocation');
});
