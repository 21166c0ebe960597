import type { LogEvent } from '../evidence.js';
import { stepOf } from './replay.js';
import type { Violations } from './violation.js';

/** The events of one command. */
export type Change = LogEvent[];

export function changesIn(log: LogEvent[]): Change[] {
  const changes: Change[] = [];
  for (const event of log) {
    if (changes.at(-1)?.[0].changeEnd === event.changeEnd) changes.at(-1)!.push(event);
    else changes.push([event]);
  }
  return changes;
}

export function* checkShape(log: LogEvent[]): Violations {
  for (const [index, { sequence, logId }] of log.entries()) {
    const before = log[index - 1];
    if (sequence !== (before?.sequence ?? 0) + 1) yield ['gap in the log', `before event ${sequence}`];
    // No fault here loses events, so nothing may take the log for a restored one.
    if (before && logId !== before.logId) yield ['log id changed', `at event ${sequence}`];
  }
  for (const change of changesIn(log)) {
    const { sequence, changeEnd, type, data } = change.at(-1)!;
    const lacksTemplates = type === 'CommitRecorded' && data.templateCount !== change.length - 1;
    if (sequence !== changeEnd || lacksTemplates) yield ['change not whole', `the one that ends at ${changeEnd}`];
  }
}

const NEW_IDS: Record<string, string> = {
  RoleTemplateCreated: 'roleTemplateId',
  DutyCreated: 'dutyId',
  CommitRecorded: 'commitId',
};

export function* checkIds(log: LogEvent[]): Violations {
  const given = new Set<string>();
  for (const { id, type, data, sequence } of log) {
    const field = NEW_IDS[type];
    for (const label of [`event id ${id}`, ...(field ? [`${field} ${data[field]}`] : [])]) {
      if (given.has(label)) yield ['id given twice', `${label}, again in event ${sequence}`];
      given.add(label);
    }
  }
}

/** The workload's spellings of one name differ in letter case and spacing only. */
const plain = (name: string): string => name.toUpperCase().replace(/ +/g, ' ');

function namingOf(event: LogEvent): { holder: string; name: string | undefined } | undefined {
  const { type, data } = event;
  if (type === 'DutyCreated') return { holder: `duty ${data.dutyId}`, name: `duty ${plain(data.name)}` };

  const step = stepOf(event);
  if (!step) return undefined;
  const name = step.version ? `${step.stage} ${plain(step.version.name)}` : undefined;
  return { holder: `${step.stage} ${data.roleTemplateId}`, name };
}

export function* checkNames(log: LogEvent[]): Violations {
  const names = new Map<string, string | undefined>();
  const taken = new Set<string | undefined>();
  for (const change of changesIn(log)) {
    // Within one change, two templates may swap their names.
    const namings = change.flatMap((event) => namingOf(event) ?? []);
    for (const { holder } of namings) taken.delete(names.get(holder));
    for (const { holder, name } of namings) {
      if (name && taken.has(name)) yield ['name given twice', `${name}, by event ${change[0].changeEnd}`];
      names.set(holder, name);
      taken.add(name);
    }
  }
}
