import fc from 'fast-check';
import { ApiError } from '#contract';
import { ALPHABETS, FieldNames, pagingOf, parseListRequest, Query, readPage } from '#rambase';
import { ReadModel, TEMPLATES } from '#read-model';
import { temporaryFolder } from '../support/processes.js';
import { filter, order, rows, type Row } from './list-model.js';
import { worded } from './worded.js';

const seed = 20261221;

let readModel: ReadModel;
beforeAll(async () => {
  readModel = await ReadModel.open(temporaryFolder(), 'DEV');
});
afterAll(() => readModel.close());

function store(all: Row[]) {
  return readModel.transaction((transaction) => {
    transaction.clear();
    for (const [index, row] of all.entries()) {
      const sequence = index + 1;
      const version = {
        name: row.Name,
        description: row.Description,
        type: 1,
        requiredUserLevel: row.RequiredUserLevel,
        moduleId: row.ModuleId,
        dutyIds: [],
      };
      transaction.apply([
        {
          type: 'RoleTemplateCreated',
          data: { roleTemplateId: row.RoleTemplateId, ...version, key: `${index}`, scope: 'LOCAL', reason: 'edit' },
          ...{
            id: `${index}`,
            sequence,
            changeEnd: sequence,
            time: '2026-12-21T09:30:00.000Z',
            userId: 1,
            logId: 'log',
          },
        },
      ]);
    }
    transaction.keep();
  });
}

function list(parameters: Record<string, string>) {
  const query = new Query(new URLSearchParams(parameters).toString());
  const request = worded(() => parseListRequest(query, new FieldNames(TEMPLATES.fields, () => true), 80));
  const page = readModel.read((catalog) => readPage(catalog.sql, TEMPLATES, request));
  return { ids: page.items.map(({ id }) => id), ...pagingOf(page, (key) => key) };
}

const idsOf = (all: Row[]) => all.map((row) => row.RoleTemplateId);

describe('a list on SQLite agrees with a plain model', () => {
  it('on what a filter lets through', () =>
    fc.assert(
      fc.asyncProperty(rows, fc.array(filter, { minLength: 25, maxLength: 25 }), async (all, filters) => {
        await store(all);
        for (const { text, holds } of filters) {
          expect([text, list({ $filter: text, $top: '80' }).ids]).toEqual([text, idsOf(all.filter(holds))]);
        }
      }),
      { seed, numRuns: 60, endOnFailure: true },
    ));

  it('on every page of a walk to the end and back to the start', () =>
    fc.assert(
      fc.asyncProperty(
        ...([rows, fc.option(filter, { freq: 2 }), order, fc.integer({ min: 1, max: 7 }), fc.nat(8)] as const),
        async (all, wanted, { text, sorted }, top, skip) => {
          await store(all);
          const expected = idsOf(sorted(all.filter(wanted?.holds ?? Boolean)));
          let start = Math.min(skip, Math.max(0, expected.length - 1));
          let page = list({ $filter: wanted?.text ?? '', $orderby: text, $top: `${top}`, $skip: `${start}` });
          const expectPage = (from: number, to: number) => {
            expect(page).toMatchObject({ ids: expected.slice(from, to), position: from + 1 });
            expect([!!page.previousPageKey, !!page.nextPageKey]).toEqual([from > 0, to < expected.length]);
          };

          expectPage(start, start + top);
          while (page.nextPageKey) {
            page = list({ $pageKey: page.nextPageKey });
            start += top;
            expectPage(start, start + top);
          }
          while (page.previousPageKey) {
            page = list({ $pageKey: page.previousPageKey });
            expectPage(Math.max(0, start - top), start);
            start -= top;
          }

          const { size, lastPageKey } = list({ $pageKey: page.firstPageKey, $inlinecount: 'allpages' });
          expect(size).toBe(expected.length);
          expect(list({ $pageKey: lastPageKey! }).ids).toEqual(expected.slice(-(expected.length % top || top)));
        },
      ),
      { seed, numRuns: 150 },
    ));
});

describe('a page by name comes from an index, unsorted', () => {
  function planOf($filter: string, alphabet) {
    const query = new Query(new URLSearchParams({ $filter, $orderby: 'Name' }).toString());
    const request = parseListRequest(query, new FieldNames(TEMPLATES.fields, () => true), 80, alphabet);
    const steps: unknown[] = [];
    readModel.read(({ sql }) => {
      const rows = (text, ...values) => {
        steps.push(...sql.rows(`EXPLAIN QUERY PLAN ${text}`, ...values).map((step) => step.at(-1)));
        return [];
      };
      readPage({ rows }, TEMPLATES, request);
    });
    return steps;
  }
  const SEARCH = [expect.stringMatching(/^SEARCH .* USING INDEX/)];

  it.each(ALPHABETS)('in %s', (alphabet) => {
    expect(planOf('', alphabet)).toEqual([expect.stringContaining(`USING INDEX roleTemplates_by_name_${alphabet}`)]);
    const filters = ["Name eq 'Lønn'", "Name in ('a', 'é')", "Name eq 'Lø*'", "startswith(Name, 'Lø')", "Name gt 'Lø'"];
    expect(filters.map((one) => planOf(one, alphabet))).toEqual(filters.map(() => SEARCH));
  });

  it('by a flag', () => expect(planOf('IsChanged eq true', 'eng')).toEqual(SEARCH));
});

describe('a list gives a page or a refusal', () => {
  const words = `Name Description ModuleId IsChanged Scope constructor eq ne lt ge in and or not null true startswith
    substringof ( ) , ' " '' '*' '?' 'a,*b' '1,2' '\\' '[' 1 -1.5 1e9 ${'9'.repeat(400)} desc \0 \ud800 ß`.split(/\s+/);
  const anything = fc.string({ unit: 'binary' });
  const sentence = fc.array(fc.oneof({ arbitrary: fc.constantFrom(...words), weight: 9 }, anything), { maxLength: 7 });
  const comparison = fc.tuple(
    fc.constantFrom(...Object.keys(TEMPLATES.fields)),
    fc.constantFrom('eq', 'ne', 'lt'),
    fc.oneof(
      fc.constantFrom(...words),
      fc.array(fc.oneof(anything, fc.constantFrom(...'*?,\\[1'))).map((parts) => `'${parts.join('')}'`),
    ),
  );
  const text = fc.oneof(sentence, comparison).map((parts) => parts.join(' '));

  const count = fc.oneof(fc.nat(3), fc.maxSafeNat(), fc.jsonValue());
  const anchor = fc.array(fc.oneof(anything, fc.double(), fc.jsonValue()), { maxLength: 2 });
  const forgedKey = fc
    .record({ position: count, top: count, after: anchor, before: anchor }, { requiredKeys: ['position', 'top'] })
    .map((key) => Buffer.from(JSON.stringify({ ...key, alphabet: 'eng' })).toString('base64url'));

  beforeAll(() => store(fc.sample(rows, { seed, numRuns: 5 }).find(({ length }) => length > 5)!));

  it.each([
    ['$filter', text],
    ['$orderby', text],
    ['$pageKey', fc.oneof(anything, forgedKey)],
  ])('for any %s', (name, values) => {
    const outcomes = new Set<string>();
    fc.assert(
      fc.property(values, (value) => {
        try {
          list({ [name]: value });
          outcomes.add('page');
        } catch (error) {
          if (!(error instanceof ApiError) || error.definition.status !== 400) throw error;
          outcomes.add('refusal');
        }
      }),
      { seed, numRuns: 2000 },
    );
    expect(outcomes).toEqual(new Set(['page', 'refusal']));
  });
});
