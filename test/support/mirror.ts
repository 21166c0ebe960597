const KINDS = {
  RoleTemplate: ['roleTemplateId', ['name', 'description', 'type', 'requiredUserLevel', 'moduleId', 'dutyIds']],
  Duty: ['dutyId', ['name', 'description', 'requiredUserLevel']],
  Module: ['moduleId', ['name', 'description']],
};

const STAGES = {
  Created: 'working',
  Updated: 'working',
  Deleted: 'working',
  Committed: 'committed',
  Deployed: 'deployed',
};

function stagesOf(events, kind) {
  const [idField, fields] = KINDS[kind];
  const stages = { working: new Map(), committed: new Map(), deployed: new Map() };
  for (const { type, data } of events) {
    const versions = type.startsWith(kind) && stages[STAGES[type.slice(kind.length)]];
    if (!versions) continue;

    const whole = Object.fromEntries(fields.map((field) => [field, data[field]]));
    const version = 'version' in data ? data.version : !type.endsWith('Deleted') && whole;
    if (version) versions.set(data[idField], version);
    else versions.delete(data[idField]);
  }
  return stages;
}

/** What a downstream service knows, from the events alone: each stage's templates, duties and modules. */
export function mirrorOf(events) {
  return { ...stagesOf(events, 'RoleTemplate'), duties: stagesOf(events, 'Duty'), modules: stagesOf(events, 'Module') };
}
