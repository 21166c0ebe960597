import type { Intent, WriteKind } from '../history.js';
import { weighted, type Random } from '../random.js';
import type { Acknowledged } from './acknowledged.js';

const MIX = weighted<WriteKind>({
  create: 30,
  update: 28,
  delete: 7,
  createDuty: 4,
  addDuty: 14,
  removeDuty: 7,
  commit: 6,
  deploy: 4,
});

const EVENTS_PER_SHARED_NAME = 25;

export function nextIntent(random: Random, known: Acknowledged, token: string): Intent {
  const kind = random.pick(MIX);
  const name = random.chance(0.4) ? contendedName(random, known) : `Role ${token}`;
  const roleTemplateId = random.pick(known.templateIds);
  const dutyId = random.pick(known.dutyIds);
  const commitId = random.pick(known.commitIds.slice(-2));

  const details: Partial<Intent> | 0 | undefined = {
    create: { name },
    update: roleTemplateId && { roleTemplateId, ...(random.chance(0.5) && { name }) },
    delete: roleTemplateId && { roleTemplateId },
    createDuty: { name },
    addDuty: roleTemplateId && dutyId && { roleTemplateId, dutyId },
    removeDuty: random.pick(known.heldDuties.slice(-4)),
    commit: random.chance(0.5) ? { roleTemplateId } : {},
    deploy: commitId && { commitId },
  }[kind];

  const { company } = known;
  // At first there is nothing to address.
  return details ? { kind, company, token, ...details } : { kind: 'create', company, token, name };
}

/** Every client wants the same few names at the same time, in different spellings. */
function contendedName(random: Random, { position }: Acknowledged): string {
  const number = Math.floor(position / EVENTS_PER_SHARED_NAME) + random.between(0, 2);
  return `${random.pick(['Lønn ', 'LØNN ', 'lønn  '])}${number}`;
}
