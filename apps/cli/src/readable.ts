import type { Difference, ImportReport } from '#contract';

type Change = ImportReport['changes'][number];

const shown = (value: unknown): string => (value === null || value === undefined ? 'none' : JSON.stringify(value));

export function changeLines(changes: (Change & { commitId?: number })[]): string[] {
  return changes.flatMap(({ roleTemplateId, name, kind, differences, commitId }) => {
    const details =
      kind === 'deleted' ? [] : differences.filter(({ field, from }) => field !== 'name' || from !== null);
    return [
      `${kind.padEnd(8)}${name} (${roleTemplateId}${commitId ? `, commit ${commitId}` : ''})`,
      ...details
        .flatMap((difference) => differenceLines(difference, kind === 'created'))
        .map((line) => `          ${line}`),
    ];
  });
}

function differenceLines({ field, from, to, fromNames = [], toNames = [] }: Difference, isNew: boolean): string[] {
  if (Array.isArray(from) && Array.isArray(to)) {
    return [
      ...fromNames.filter((_, index) => !to.includes(from[index]!)).map((name) => `- duty ${name}`),
      ...toNames.filter((_, index) => !from.includes(to[index]!)).map((name) => `+ duty ${name}`),
    ];
  }
  const [label, before, after] = field === 'moduleId' ? ['module', fromNames[0], toNames[0]] : [field, from, to];
  return [isNew ? `${label}: ${shown(after)}` : `${label}: ${shown(before)} -> ${shown(after)}`];
}

export function importLines({ changes, conflicts, overridden }: Omit<ImportReport, 'commitId'>): string[] {
  return [
    ...changeLines(changes),
    ...overridden.map(({ message }) => `forced: ${message}`),
    ...conflicts.map(({ message }) => `conflict: ${message}`),
  ];
}
