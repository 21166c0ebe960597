import { Meter, TooHeavy } from '#runtime';
import { dateReader } from '../../apps/api/src/spreadsheets/dates.js';
import { levelIn } from '../../apps/api/src/spreadsheets/levels.js';
import { readSheet } from '../../apps/api/src/spreadsheets/read-sheet.js';
import { ON_MAIN_THREAD } from '../../apps/api/src/background/limits.js';
import { AMOUNT, DATE, DATE_AND_TIME, EMPLOYEE, FIVE_DIGITS, OWN_DATE, sheetOf, workbookOf } from './workbook.js';

/** Each row as its number and its cells. */
async function read(file: string | Buffer, options = {}, meter = new Meter()) {
  const { rows } = await readSheet(Buffer.from(file), options, meter);
  return rows.map(({ number, cells }) => [number, Object.fromEntries(cells)]);
}

const refused = (file: string | Buffer, code: string, options = {}) =>
  expect(read(file, options)).rejects.toMatchObject({ code });

describe('CSV', () => {
  const TEXT = 'Role,Description,Duty\nLønn,,"Pay, twice"\n';
  const ROWS = [
    [1, { 0: 'Role', 1: 'Description', 2: 'Duty' }],
    [2, { 0: 'Lønn', 2: 'Pay, twice' }],
  ];

  it.each([
    ['a byte-order mark and mixed line ends', `\ufeff${TEXT.replace('\n', '\r')}\r\n,,\n`],
    ['semicolons', 'Role;Description;Duty\nLønn;;Pay, twice'],
    ['tabs in UTF-16', Buffer.from('\ufeffRole\tDescription\tDuty\r\n"Lønn"\t\tPay, twice', 'utf16le')],
    ['a line that names the separator', 'sep=|\nRole|Description|Duty\nLønn||Pay, twice'],
    ['spaces around cells', 'Role , Description, Duty\n Lønn, , "Pay, twice" '],
  ])('is read with %s', async (_, file) => expect(await read(file)).toEqual(ROWS));

  it('numbers rows as a spreadsheet does, and not by line', async () => {
    const rows = await read('A title, with a comma\n\nRole;Description\nA;"one\ntwo"\nB;');
    expect(rows.map(([number]) => number)).toEqual([1, 3, 4, 5]);
  });

  it('needs to be told an encoding that is not Unicode', async () => {
    const file = Buffer.from(TEXT, 'latin1');
    await refused(file, 'encodingUnclear');
    expect(await read(file, { encoding: 'windows-1252' })).toEqual(ROWS);
    await refused(file, 'unknownCharset', { encoding: 'runes' });
    await refused(`\ufeff${TEXT}`, 'encodingDiffers', { encoding: 'windows-1252' });
  });

  it("reads the signs that Excel's windows-1252 has beyond Latin-1", async () => {
    const file = Buffer.from('Role\n\x80 \x96 \x93A\x94', 'latin1');
    expect((await read(file, { encoding: 'windows-1252' }))[1]).toEqual([2, { 0: '€ – “A”' }]);
  });

  it('needs to be told of UTF-16 that has no byte-order mark', async () => {
    await refused(Buffer.from('Role\nBuyer', 'utf16le'), 'encodingUnclear');
    expect(await read(Buffer.from(TEXT, 'utf16le'), { encoding: 'utf-16' })).toEqual(ROWS);
  });

  it('refuses a stray quotation mark, which would swallow a row', async () => {
    const file = 'Role,Description,Duty\nA,"Buys,Order\nB,"Pays",Pay';
    await expect(read(file)).rejects.toMatchObject({ code: 'quotesBroken', parameters: ['2'] });
  });
});

describe('xlsx', () => {
  const one = (rows: string[][], options = {}, after = '') =>
    workbookOf({ One: sheetOf([['Role'], ...rows], after) }, options);

  it.each([
    ['<c t="s"><v>0</v></c>', 'Buyer\r& co'],
    ['<c t="str"><f>A1</f><v>Result</v></c>', 'Result'],
    ['<c t="e"><f>A9</f><v>#N/A</v></c>', '#N/A'],
    ['<c><v>200.00000000000003</v></c>', '200'],
    [`<c s="${AMOUNT}"><v>200</v></c>`, '200'],
    [`<c s="${FIVE_DIGITS}"><v>123</v></c>`, '00123'],
    [`<c s="${DATE}"><v>46418</v></c>`, '2027-01-31'],
    [`<c s="${OWN_DATE}"><v>46418.6666666667</v></c>`, '2027-01-31T16:00:00'],
    [`<c s="${DATE_AND_TIME}"><v>46418</v></c>`, '2027-01-31T00:00:00'],
    [`<c s="${EMPLOYEE}"><v>123</v></c>`, 'E-0123'],
    ['<c t="d"><v>2027-01-31T00:00:00Z</v></c>', '2027-01-31'],
  ])('reads %s', async (cell, text) => {
    const texts = '<si><r><t>Buy</t></r><r><t>er_x000D_&amp; co</t></r><rPh><t>guide</t></rPh></si>';
    expect((await read(one([[cell]], { texts })))[1]).toEqual([2, { 0: text }]);
  });

  it('counts days from 1904 where the workbook does', async () => {
    const file = one([[`<c s="${DATE}"><v>44956</v></c>`]], { properties: '<workbookPr date1904="1"/>' });
    expect((await read(file))[1]).toEqual([2, { 0: '2027-01-31' }]);
  });

  it('reads a merged cell in each of its rows, and a far cell without those between', async () => {
    const rows = [['Buyer', 'Order'], ['', 'Pay'], ['<c r="XFD1048576"><v>1</v></c>']];
    expect((await read(one(rows, {}, '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'))).slice(2)).toEqual([
      [3, { 0: 'Buyer', 1: 'Pay' }],
      [1048576, { 16383: '1' }],
    ]);
  });

  it('gives each row of a merged cell the same text, also where a formula guard came off', async () => {
    const rows = [
      ["' - item", 'Order'],
      ['', 'Pay'],
    ];
    const found = await read(one(rows, {}, '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'));
    expect(found.slice(1).map(([, cells]) => cells[0])).toEqual([' - item', ' - item']);
  });

  it('takes the only visible sheet with a header, or the one that is named', async () => {
    const sheets = { Notes: sheetOf([['Read me']]), Old: sheetOf([['Role']]), People: sheetOf([['Username']]) };
    expect(await read(workbookOf(sheets, { hidden: 'Old' }))).toEqual([[1, { 0: 'Username' }]]);
    expect(await read(workbookOf(sheets), { sheet: 'old' })).toEqual([[1, { 0: 'Role' }]]);
    await refused(workbookOf(sheets), 'sheetUnclear');
    await refused(workbookOf(sheets), 'sheetNotFound', { sheet: 'New' });
  });

  it('refuses a formula that was never worked out, and what is no whole workbook', async () => {
    await refused(one([['<c><f>A1</f><v/></c>']]), 'formulaWithoutResult');
    await refused(one([]).subarray(0, -30), 'notSpreadsheet');
    await refused(workbookOf({ One: '<worksheet><sheetData>' }), 'notSpreadsheet');
    await refused(one([['<c t="s"><v>7</v></c>']]), 'notSpreadsheet');
    await refused(one([['_x0041_'.repeat(40_000)]]), 'notSpreadsheet');
    await refused(Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'notSpreadsheet');
  });

  it('refuses an option of the other format', async () => {
    await refused(one([]), 'optionUnused', { encoding: 'utf-8' });
    await refused('Role\nA', 'optionUnused', { sheet: 'One' });
  });

  it('unpacks neither more than the limit nor more than a part declares, and little on the main thread', async () => {
    const file = one([[' '.repeat(1_000_000)]]);
    const declaring = (bytes: number) => {
      const copy = Buffer.from(file);
      copy.writeUInt32LE(bytes, copy.lastIndexOf('PK\x01\x02') + 24);
      return copy;
    };
    await refused(declaring(65 * 2 ** 20), 'sheetTooLarge');
    await refused(declaring(100), 'notSpreadsheet');
    await expect(read(file, {}, Object.assign(new Meter(), { limit: ON_MAIN_THREAD }))).rejects.toThrow(TooHeavy);
  });

  it('counts a shared text as often as it is shown', () => {
    const rows = Array(700).fill(['<c t="s"><v>0</v></c>']);
    return refused(one(rows, { texts: `<si><t>${'x'.repeat(30_000)}</t></si>` }), 'sheetTooLarge');
  });
});

describe('dates', () => {
  const startOf = (texts: string[], order?) => {
    const rows = texts.map((text, index) => ({ number: index + 2, cells: { 'Valid to': text } }));
    return dateReader(rows, order, 'Europe/Oslo')('Valid to', texts[0], 'start');
  };

  it.each(['2027-01-31', '2027/1/31', '31.01.2027', '1/31/2027', '31-Jan-2027', 'January 31, 2027', '31.1.2027 0:00'])(
    'reads %s in the time zone',
    (text) => expect(startOf([text])).toBe('2027-01-30T23:00:00.000Z'),
  );

  it.each(['31/01/27', '30/02/2027', '46418', '1899-12-30T12:00:00', '31 Foo 2027', '1/31/2027 4:00 PM', 'soon'])(
    'refuses %s',
    (text) => expect(() => startOf([text])).toThrow(expect.objectContaining({ code: 'notDate' })),
  );

  it('takes the order of day and month from the option or another row, and never guesses it', () => {
    expect(() => startOf(['01/02/2027', '05/05/2027'])).toThrow(/"01\/02\/2027" in row 2.*dateOrder/);
    expect(startOf(['01/02/2027'], 'mdy')).toBe('2027-01-01T23:00:00.000Z');
    expect(startOf(['01/02/2027', '13/02/2027'])).toBe('2027-01-31T23:00:00.000Z');
    expect(() => startOf(['01/02/2027', '13.02.2027'])).toThrow(/dateOrder/);
    expect(() => startOf(['13/02/2027'], 'mdy')).toThrow('notDate');
  });

  it('refuses a time that the clocks skip', () =>
    expect(() => startOf(['2027-03-28 02:30'])).toThrow('timeAtClockChange'));
});

it('reads a level as a whole number or a name', () => {
  expect(['200', '200,00', '2.00E+02', 'user', 'Användare'].map(levelIn)).toEqual(Array(5).fill(200));
  expect(['200.5', '200.000', '0x100', 'Admin', 'NaN'].map(levelIn)).toEqual(Array(5).fill(undefined));
});
