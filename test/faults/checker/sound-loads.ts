// The sound run's loads, in miniature: two of three rows each, with a small write between them.
import type { Count } from '../history.js';
import { sheetRows } from '../sheet.js';
import type { Event, Step } from './sound-access.js';

export const sheetAt = (level: number) => ({ rows: 3, level, fillerLength: 100 });

const bare = { requiredUserLevel: 200, moduleId: null, dutyIds: [] };
const versionsOf = (token: string, level: number) =>
  sheetRows(token, sheetAt(level)).map((row) => ({ ...bare, ...row }));
const small = { name: 'Small', description: 'between loads', ...bare };

const loading = (token: string, level: number, type: string): Step => [
  { kind: 'load', token, sheet: sheetAt(level) },
  undefined,
  ...versionsOf(token, level).map((version, row): Event => [type, { roleTemplateId: row + 1, ...version }]),
];

export const LOAD_STEPS: Step[] = [
  /* 1 */ loading('first load', 201, 'RoleTemplateCreated'),
  /* 4 */ [
    { kind: 'create', token: 'between loads', name: 'Small' },
    4,
    ['RoleTemplateCreated', { roleTemplateId: 4, ...small }],
  ],
  /* 5 */ loading('second load', 202, 'RoleTemplateUpdated'),
];

export const LOAD_ROWS = Object.fromEntries(
  [...versionsOf('second load', 202), small].flatMap((version, row): [string, unknown][] => {
    const { name, description } = version;
    return [
      [`template ${row + 1}`, { name, description, isChanged: true, isPendingDeployment: false }],
      [`versions of template ${row + 1}`, [version, null, null]],
    ];
  }),
);

const asked = { company: 'BULK', instance: 0, outcome: 'done', sentAt: 0, endedAt: 0 } as const;

export const COUNTS: Count[] = [
  { ...asked, level: 202, mustReflect: 7, position: 7, seen: 3 },
  { ...asked, level: 202, mustReflect: 3, position: 4, seen: 0 },
];
