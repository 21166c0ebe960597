// The sound run's loads, in miniature: two of three rows each, with a small write between them.
import type { Count } from '../history.js';
import { sheetRows } from '../sheet.js';
import type { Event, Step } from './sound-access.js';

export const SHEET = { rows: 3, fillerLength: 100 };

const bare = { requiredUserLevel: 200, moduleId: null, dutyIds: [] };
const versionsOf = (token: string) => sheetRows(token, SHEET).map((row) => ({ ...row, ...bare }));
const small = { name: 'Small', description: 'between loads', ...bare };

const loading = (token: string, type: string): Step => [
  { kind: 'load', token, sheet: SHEET },
  undefined,
  ...versionsOf(token).map((version, row): Event => [type, { roleTemplateId: row + 1, ...version }]),
];

export const LOAD_STEPS: Step[] = [
  /* 1 */ loading('first load', 'RoleTemplateCreated'),
  /* 4 */ [
    { kind: 'create', token: 'between loads', name: 'Small' },
    4,
    ['RoleTemplateCreated', { roleTemplateId: 4, ...small }],
  ],
  /* 5 */ loading('second load', 'RoleTemplateUpdated'),
];

export const LOAD_ROWS = Object.fromEntries(
  [...versionsOf('second load'), small].flatMap((version, row): [string, unknown][] => {
    const { name, description } = version;
    return [
      [`template ${row + 1}`, { name, description, isChanged: true, isPendingDeployment: false }],
      [`versions of template ${row + 1}`, [version, null, null]],
    ];
  }),
);

const asked = { company: 'BULK', instance: 0, outcome: 'done', sentAt: 0, endedAt: 0 } as const;

export const COUNTS: Count[] = [
  { ...asked, token: 'second load', mustReflect: 7, position: 7, seen: 3 },
  { ...asked, token: 'second load', mustReflect: 3, position: 4, seen: 0 },
];
