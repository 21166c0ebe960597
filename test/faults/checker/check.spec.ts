import type { Evidence } from '../evidence.js';
import type { Attempt, Write } from '../history.js';
import { check } from './check.js';
import { soundRun } from './sound-run.js';
import type { ViolationKind } from './violation.js';

let run: Evidence;
beforeEach(() => void (run = soundRun()));

const found = () => [...new Set(check(run, { faults: 1, operations: 10 }).map(([kind]) => kind))];
const log = () => run.companies[0].log;
const event = (sequence: number) => log()[sequence - 1];
const readModel = () => run.companies[0].readModels[1];
const write = (token: string) => run.writes.find((candidate) => candidate.token === token)!;
const addWrite = (fields: Partial<Write>, ...attempts: Attempt[]) =>
  run.writes.push({ kind: 'create', company: 'DEV', token: 'extra', ...fields, attempts });
const appendCopyOf = (sequence: number) => log().push({ ...event(sequence), id: 'copy', sequence: 12, changeEnd: 12 });

const done = (position: number, id?: number): Attempt => ({ instance: 0, outcome: 'done', position, id });
const refused = (status: number): Attempt => ({ instance: 0, outcome: 'refused', status });
const unknown: Attempt = { instance: 0, outcome: 'unknown' };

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
  ['repeats on Kafka', () => run.topic.splice(5, 0, ...run.topic.slice(1, 4))],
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
    'a deployment that was not recorded': () => (write('deploy again').attempts = [done(9)]),
  },
  'write applied twice': { 'by its content': () => appendCopyOf(6), 'by its key': () => appendCopyOf(7) },
  'refused write present': {
    'after a 400': () => (write('create').attempts = [refused(400)]),
    'after a 503 that says nothing was written': () => (write('delete').attempts = [refused(503)]),
  },
  'write misapplied': {
    'an edit that brings back a removed duty': () => (event(6).data.dutyIds = [7]),
    'a deletion of another template': () => (write('delete').roleTemplateId = 1),
    'a commit of an old version': () => (event(8).data.version.name = 'Buyer'),
    'a deployment of an uncommitted version': () => (event(10).data.version.name = 'Buyer'),
  },
  'repeat answered differently': {
    'another id': () => write('create').attempts.push(done(9, 2)),
    'a refusal': () => write('create').attempts.push(refused(400)),
    'taken for another request': () => addWrite({}, unknown, refused(422)),
  },
  'change nobody asked for': { 'with an unknown token': () => run.writes.shift() },
  'name given twice': {
    'in another letter case': () => (event(2).data.name = 'BUYER'),
    'by a rename': () => (event(6).data.name = 'Seller'),
  },
  'id given twice': {
    'to templates': () => (event(2).data.roleTemplateId = 1),
    'to commits': () => appendCopyOf(9),
    'to events': () => (event(2).id = 'e1'),
  },
  'gap in the log': { 'at its start': () => log().shift(), 'in its middle': () => log().splice(2, 1) },
  'change not whole': {
    'cut short': () => log().pop(),
    'a commit that lacks a template': () => (event(9).data.templateCount = 2),
  },
  'log id changed': { 'half-way': () => (event(11).logId = 'another') },
  'stale read': { 'behind an acknowledgement': () => (run.reads[0].mustReflect = 7) },
  'wrong read': {
    'an old version': () => (run.reads[0].seen!.name = 'Buyer'),
    'a 404 for what exists': () => (run.reads[0].seen = null),
    'half of a change': () => (run.reads[0].position = 8),
  },
  'read model differs from the log': {
    'a missing row': () => delete readModel().rows['duty 7'],
    'a row too many': () => (readModel().rows['duty 8'] = 'Order'),
    'a wrong flag': () => Object.assign(readModel().rows['template 1']!, { isChanged: true }),
  },
  'read models differ': { 'in one table': () => (readModel().digests.history = 'other') },
  'event missing from Kafka': { 'in the middle': () => run.topic.splice(3, 1), 'at the end': () => run.topic.pop() },
  'first delivery out of order': { 'one too early': () => run.topic.unshift(run.topic[1]) },
  'message not in the log': {
    'under another id': () => (run.topic[0].value.id = 'never appended'),
    'with other data': () => (run.topic[0].value.data = {}),
    'beyond its end': () => log().splice(9),
    'under another key': () => run.topic.push({ ...run.topic[0], key: 'OTHER' }),
  },
  'server error': {
    'on a write': () => addWrite({}, { ...unknown, status: 500 }),
    'on a read': () => run.reads.push({ ...run.reads[0], outcome: 'refused', status: 500 }),
  },
  crash: { 'of an instance': () => run.crashes.push('ended unasked') },
  'too little happened': {
    'no fault': () => (run.faults = []),
    'few operations': () => (run.writes = run.writes.slice(1).filter(({ token }) => !token.endsWith('again'))),
    'mostly refusals': () => Array.from({ length: 30 }, (_, n) => addWrite({ token: `${n}` }, refused(503))),
    'no read answered': () => (run.reads[0].outcome = 'refused'),
    'a kind of write that never succeeded': () => (write('commit').attempts = [unknown]),
    'an instance that did nothing': () => run.writes.forEach(({ attempts }) => (attempts[0].instance = 0)),
    'no rebuilt read model': () => run.companies[0].readModels.pop(),
  },
};

describe.each(Object.entries(BAD_RUNS))('finds "%s"', (kind, cases) => {
  it.each(Object.entries(cases))('%s', (_, spoil) => {
    spoil();
    expect(found()).toContain(kind);
  });
});
