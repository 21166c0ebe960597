// Steps that edit working copies in DEV. The rules on levels and references have a model of their own, so the server
// says whether an edit is allowed.
import { DUTIES, TEMPLATES } from '../../support/server.js';
import type { Company } from './company.js';
import type { Run } from './run.js';
import { keysIn, kindOf, type Version } from './stages.js';

/** With names that begin alike, another letter case, a colon in an id, and one that no check can ask for. */
const PERMISSIONS = [
  ...['goods:read', 'goods:read:1', 'goods:read:12', 'goods:ship', 'goods:ship:1', 'goods:ship:a:b'],
  ...['goods2:read:1', 'goods2:ship', 'goods2:ship:12', 'Goods:read', 'goods'],
];

const PATHS = { role: TEMPLATES, duty: DUTIES };

export async function isAccepted(run: Run, ...command: Parameters<Run['send']>) {
  const { status } = await run.send(...command);
  expect([200, 201, 202, 204, 403, 409]).toContain(status);
  return status < 300;
}

const some = ({ random }: Run, items: string[], fewest: number, most: number) =>
  random.shuffled(items).slice(0, random.between(fewest, most)).sort();

const pathOf = ({ ids }: Company, key: string) => `${PATHS[kindOf(key)]}/${ids[key]}`;

const bodyOf = ({ ids }: Company, { duties, ...fields }: Partial<Version>) => ({
  ...fields,
  dutyIds: duties?.map((key) => ids[key]),
});

async function create(run: Run, kind: 'role' | 'duty', fields: Omit<Version, 'name'>) {
  const [dev] = run.companies;
  const key = kind + run.serial();
  const version = { name: key, ...fields };
  const { status, body } = await run.send(dev, 'POST', PATHS[kind], bodyOf(dev, version));
  expect(status).toBe(201);
  dev.ids[key] = body.roleTemplate?.roleTemplateId ?? body.duty.dutyId;
  dev.stages.working[key] = version;
}

export const createDuty = (run: Run) =>
  create(run, 'duty', { requiredUserLevel: run.random.pick([100, 200]), permissions: some(run, PERMISSIONS, 0, 5) });

export function createRole(run: Run) {
  const { working } = run.companies[0].stages;
  const requiredUserLevel = run.random.pick([200, 200, 300]);
  const fitting = keysIn(working, 'duty').filter((key) => working[key]!.requiredUserLevel <= requiredUserLevel);
  return create(run, 'role', { requiredUserLevel, type: 1, duties: some(run, fitting, 1, 3) });
}

/** A step on one working copy, which gives its next version if the server accepts. */
const draft =
  (kind: 'role' | 'duty', step: (run: Run, dev: Company, key: string) => Promise<Version | null | false>) =>
  async (run: Run) => {
    const [dev] = run.companies;
    const keys = keysIn(dev.stages.working, kind);
    if (keys.length === 0) return false;
    const key = run.random.pick(keys);
    const next = await step(run, dev, key);
    if (next !== false) dev.stages.working[key] = next;
    return next !== false;
  };

const edit = (kind: 'role' | 'duty', change: (run: Run, version: Version, key: string) => Partial<Version>) =>
  draft(kind, async (run, dev, key) => {
    const version = dev.stages.working[key]!;
    const fields = change(run, version, key);
    return (await isAccepted(run, dev, 'PUT', pathOf(dev, key), bodyOf(dev, fields))) && { ...version, ...fields };
  });

const remove = (kind: 'role' | 'duty') =>
  draft(kind, async (run, dev, key) => (await isAccepted(run, dev, 'DELETE', pathOf(dev, key))) && null);

const rename = (run: Run, _: Version, key: string) => ({ name: `${key} renamed ${run.serial()}` });

export const DRAFTS = {
  createDuty,
  createRole,
  renameDuty: edit('duty', rename),
  renameRole: edit('role', rename),
  setPermissions: edit('duty', (run) => ({ permissions: some(run, PERMISSIONS, 0, 4) })),
  setDutyLevel: edit('duty', ({ random }) => ({ requiredUserLevel: random.pick([100, 200, 300]) })),
  setRoleLevel: edit('role', ({ random }) => ({ requiredUserLevel: random.pick([200, 300, 400]) })),
  switchType: edit('role', (_, { type }) => ({ type: type === 1 ? 2 : 1 })),
  deleteDuty: remove('duty'),
  deleteRole: remove('role'),

  addDuty: draft('role', async (run, dev, key) => {
    const role = dev.stages.working[key]!;
    const duty = run.random.pick(keysIn(dev.stages.working, 'duty').filter((one) => !role.duties!.includes(one)));
    if (!duty) return false;
    const isAdded = await isAccepted(run, dev, 'POST', `${pathOf(dev, key)}/duties`, { dutyId: dev.ids[duty] });
    return isAdded && { ...role, duties: [...role.duties!, duty].sort() };
  }),

  removeDuty: draft('role', async (run, dev, key) => {
    const role = dev.stages.working[key]!;
    const duty = run.random.pick(role.duties!);
    if (!duty) return false;
    const isRemoved = await isAccepted(run, dev, 'DELETE', `${pathOf(dev, key)}/duties/${dev.ids[duty]}`);
    return isRemoved && { ...role, duties: role.duties!.filter((one) => one !== duty) };
  }),
};
