import { sheetOf, workbookOf } from '../spreadsheets/workbook.js';
import { createRole } from '../support/access.js';
import { MIB } from '../support/exchange.js';
import { positionOf } from '../support/replies.js';
import { SPREADSHEETS } from '../support/server.js';
import { times } from '../support/times.js';
import { HEAP_MB, scaled, useSmallHeap } from './small-heap.js';

const [TOO_LARGE, NO_ROWS, FAULTS, STRAY_QUOTE] = [900401, 900424, 900425, 900409];
const FIVE_MINUTES = 300_000;

/** With the header, the most that a sheet may have. */
const ROWS = scaled(100_000);

const csvOf = (header: string, row: (index: number) => string) => [header, ...times(ROWS, row)].join('\n');
const upTo = (mebibytes: number, unit: string) => unit.repeat((scaled(mebibytes * MIB) - 100) / unit.length);
const xlsxOf = (rows: string[][], { after = '', texts = '' } = {}) =>
  workbookOf({ Roles: sheetOf([['Role'], ...rows], after) }, { texts });

/** Files at the limits of size, 10 MiB as sent and 64 MiB unpacked, and the error that each must get. */
const USELESS: Record<string, [errorId: number, file: () => string | Buffer]> = {
  'line breaks': [TOO_LARGE, () => `Role\n${upTo(10, '\n')}`],
  'one endless row': [FAULTS, () => `Role\n${upTo(10, 'x,')}`],
  'one endless name': [FAULTS, () => `Role\n${'ﷺ'.repeat(scaled(3 * MIB))}`],
  'an unclosed quotation': [STRAY_QUOTE, () => `Role\n"${upTo(10, '""\n')}`],
  'faults in every row': [FAULTS, () => csvOf('Role,Level,Duty,Duty level,Permission', (row) => `${row},x,${row},x,?`)],
  'millions of empty cells': [NO_ROWS, () => xlsxOf([[upTo(63, '<c/>')]])],
  'millions of shared texts': [NO_ROWS, () => xlsxOf([], { texts: upTo(63, '<si><t>ab</t></si>') })],
  'merged cells that overlap': [
    TOO_LARGE,
    () => xlsxOf([['Buyer']], { after: upTo(1, '<mergeCell ref="A2:A1048576"/>') }),
  ],
};

describe(`the worst spreadsheets, under a heap of ${HEAP_MB} MB`, () => {
  const { server, ask } = useSmallHeap(2);

  it.each(Object.keys(USELESS))(
    'refuses %s, and writes nothing',
    async (shape) => {
      const [errorId, file] = USELESS[shape];
      await ask(errorId, server.api, 'POST', SPREADSHEETS, file());
      expect(await positionOf(server.api)).toBe(0);
    },
    FIVE_MINUTES,
  );

  it(
    'imports a new role and a new duty from each row',
    async () => {
      const api = server.emptyCompany();
      const file = csvOf('Role,Duty,Permission', (row) => `Role ${row},Duty ${row},file:read:${row}`);
      await ask(201, api, 'POST', SPREADSHEETS, file);
      expect(await positionOf(api)).toBe(2 * ROWS);
    },
    FIVE_MINUTES,
  );

  it(
    'imports a new user and an assignment from each row',
    async () => {
      const api = server.emptyCompany();
      await createRole(api, 'Buyer', ['order:create']);
      const before = await positionOf(api);
      const file = csvOf('Username,Name,Role,Valid to', (row) => `user${row},Example,Buyer,31.01.2099`);
      await ask(201, api, 'POST', SPREADSHEETS, file);
      expect(await positionOf(api)).toBe(before + 2 * ROWS);
    },
    FIVE_MINUTES,
  );
});
