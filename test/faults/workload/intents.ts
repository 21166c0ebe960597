import type { Intent, WriteKind } from '../history.js';
import { weighted, type Random } from '../../support/random.js';
import type { Acknowledged } from './acknowledged.js';

const MIX = weighted<WriteKind>({
  create: 24,
  update: 20,
  delete: 6,
  createDuty: 8,
  updateDuty: 7,
  deleteDuty: 3,
  createModule: 2,
  addDuty: 12,
  removeDuty: 5,
  commit: 9,
  revert: 5,
  deploy: 4,
});

/** They overlap, so that some duties are too high for some templates. */
const TEMPLATE_LEVELS = [200, 300, 300];
const DUTY_LEVELS = [100, 200, 300];

const EVENTS_PER_SHARED_NAME = 25;

/** Few enough that a user sometimes holds one through two roles. */
const ACTIONS = ['invoice', 'order', 'payment', 'salary'].flatMap((type) => [`${type}:read`, `${type}:approve`]);
const RESOURCE_IDS = [1, 2];

export function nextIntent(random: Random, known: Acknowledged, token: string): Intent {
  const kind = random.pick(MIX);
  const name = random.chance(0.4) ? contendedName(random, known) : `Role ${token}`;
  const roleTemplateId = random.pick(known.templateIds);
  // The newest are the likeliest to be uncommitted, and so to be taken along.
  const dutyId = random.pick(known.dutyIds.slice(-4));
  const moduleId = random.pick(known.moduleIds.slice(-2));
  const held = random.pick(known.heldDuties.slice(-4));
  const commitId = random.pick(known.commitIds.slice(-2));
  const requiredUserLevel = random.pick(kind.endsWith('Duty') ? DUTY_LEVELS : TEMPLATE_LEVELS);
  const permissions = somePermissions(random);
  const maybe = (fields: Partial<Intent>) => (random.chance(0.5) ? fields : {});
  const edit = { ...maybe({ name }), ...maybe({ requiredUserLevel }) };

  const details: Partial<Intent> | 0 | undefined = {
    create: { name, requiredUserLevel, ...maybe({ dutyId }), ...maybe({ moduleId }) },
    update: roleTemplateId && { roleTemplateId, ...edit },
    delete: roleTemplateId && { roleTemplateId },
    createDuty: { name, requiredUserLevel, ...maybe({ permissions }) },
    updateDuty: dutyId && { dutyId, ...edit, ...maybe({ permissions }) },
    deleteDuty: dutyId && { dutyId },
    createModule: { name },
    addDuty: roleTemplateId && dutyId && { roleTemplateId, dutyId },
    removeDuty: held,
    commit: random.chance(0.25) ? {} : { roleTemplateId, ...maybe({ roleTemplateId: held?.roleTemplateId }) },
    revert: commitId && { commitId },
    deploy: commitId && { commitId },
  }[kind];

  const { company } = known;
  // At first there is nothing to address.
  return details ? { kind, company, token, ...details } : { kind: 'create', company, token, name };
}

/** One for a whole type, and one for a single resource. */
export const somePermissions = (random: Random): string[] => [random.pick(ACTIONS), anyResource(random)];

export const anyResource = (random: Random, action = random.pick(ACTIONS)): string =>
  `${action}:${random.pick(RESOURCE_IDS)}`;

/** Every client wants the same few names at the same time, in different spellings. */
export function contendedName(random: Random, { position }: Acknowledged): string {
  const number = Math.floor(position / EVENTS_PER_SHARED_NAME) + random.between(0, 2);
  return `${random.pick(['Lønn ', 'LØNN ', 'lønn  '])}${number}`;
}
