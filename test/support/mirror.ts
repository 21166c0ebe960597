const STAGES = { RoleTemplateCommitted: 'committed', RoleTemplateDeployed: 'deployed' };

/** What a downstream service knows, from the events alone: each stage's versions, and the duties and modules. */
export function mirrorOf(events) {
  const mirror = {
    working: new Map(),
    committed: new Map(),
    deployed: new Map(),
    duties: new Map(),
    modules: new Map(),
  };
  const put = (map, id, value) => (value ? map.set(id, value) : map.delete(id));

  for (const { type, data } of events) {
    const { name, description, requiredUserLevel, moduleId, dutyIds } = data;
    const isDeletion = type.endsWith('Deleted');
    if (type in STAGES) put(mirror[STAGES[type]], data.roleTemplateId, data.version);
    else if (type.startsWith('Duty')) put(mirror.duties, data.dutyId, !isDeletion && { name, requiredUserLevel });
    else if (type.startsWith('Module')) put(mirror.modules, moduleId, !isDeletion && { name });
    else if (/^RoleTemplate(Created|Updated|Deleted)$/.test(type)) {
      const version = { name, description, type: data.type, requiredUserLevel, moduleId, dutyIds };
      put(mirror.working, data.roleTemplateId, !isDeletion && version);
    }
  }
  return mirror;
}
