import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { toCsv } from './csv.js';
import { withoutFormulaGuards } from './formula-guard.js';

const COLUMNS = [
  { header: 'Id', valueIn: () => 1 },
  { header: 'Text', valueIn: (item: unknown) => item },
];

function written(items: unknown[], delimiter: ',' | ';' = ',') {
  return [...toCsv(items, COLUMNS, delimiter)].join('');
}

const readBack = (item: unknown) => parse(written([item]), { bom: true })[1][1];

describe('a CSV table', () => {
  it('begins with a byte order mark, and ends each row with CRLF', () => {
    expect(written(['Lønn', null, 'a "b", c'])).toBe('\uFEFFId,Text\r\n1,Lønn\r\n1,\r\n1,"a ""b"", c"\r\n');
  });

  it.each(['=1+1', '+47 555', '-2', '@SUM(A1)', ' =1', '\r=1', '＝1'])('puts an apostrophe before %j', (text) => {
    expect(readBack(text)).toMatch(/^'/);
    expect(readBack(text).replaceAll("'", '')).toBe(text);
    expect(withoutFormulaGuards(readBack(text))).toBe(text);
  });

  it.each(['Two\nlines', 'a-b = c', 'ann@example.com', 'Oslo, +47', "O'Neill; Bo"])('leaves %j as it is', (text) => {
    expect(readBack(text)).toBe(text);
    expect(withoutFormulaGuards(text)).toBe(text);
  });

  it('leaves a negative number a number, and gives each item of a list a line', () => {
    expect([-2, ['a', 'b'], true].map(readBack)).toEqual(['-2', 'a\nb', 'true']);
  });

  it('begins no cell with a formula, wherever a reader splits it', () => {
    const text = fc.string({ unit: fc.constantFrom(...'=+-@,;\t\r\n"a') });
    fc.assert(
      fc.property(fc.array(fc.oneof(text, fc.array(text))), fc.constantFrom(',', ';'), (items, delimiter) => {
        const cells = written(items, delimiter).split(/[,;\t\r\n]/);
        expect(cells.filter((cell) => /^"*[-=+@]/.test(cell))).toEqual([]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('cuts a cell that Excel could not hold, and says so', () => {
    expect(readBack('x'.repeat(32_767))).not.toContain('too long');
    expect(readBack('x'.repeat(32_768))).toHaveLength(32_767);
    expect(readBack('x'.repeat(32_768))).toContain('too long');
  });
});
