import fc from 'fast-check';
import { ApiError } from '#contract';
import { readBody as readWire, toXml, type Dto } from '#rambase';
import { ImportRequest } from '../../apps/api/src/repository/bundle.dto.js';
import { CreateRoleTemplate } from '../../apps/api/src/templates/role-template.dto.js';
import { worded } from './worded.js';

const seed = 20261221;

const readBody: typeof readWire = (...args) => worded(() => readWire(...args));

const TEMPLATE = { name: 'Lønn', description: null, type: 2, requiredModule: { moduleId: 100000 } };
const IMPORT = {
  dryRun: true,
  bundle: {
    formatVersion: 1,
    source: { logId: '7c1d2a90-3f4b-4e0a-8d27-5b9e6a1c4f83', company: 'DEV' },
    duties: [{ name: 'Pay' }],
    roleTemplates: [{ name: 'Lønn', duties: ['Pay'] }],
  },
};

const anyText = fc.string({ unit: 'binary' });
const contentType = fc.option(
  fc
    .oneof(
      anyText,
      fc.constantFrom(
        'utf-8',
        'utf-16',
        'utf-7',
        'latin1',
        'gbk',
        'cp932',
        'hex',
        'base-64',
        'constructor',
        '__proto__',
      ),
    )
    .map((charset) => `text/plain; charset=${charset}`),
  { nil: undefined, freq: 2 },
);

/** The value, with any of its parts swapped for anything, and strange keys added. */
function altered(value: unknown): fc.Arbitrary<unknown> {
  const kept = (): fc.Arbitrary<unknown> => {
    if (Array.isArray(value)) return fc.tuple(...value.map(altered));
    if (typeof value !== 'object' || value === null) return fc.constant(value);
    const key = fc.constantFrom('__proto__', 'constructor', 'toString', 'NAME', '');
    const extra = fc.option(fc.dictionary(key, fc.jsonValue(), { maxKeys: 1 }), { freq: 2 });
    const fields = fc.record(Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, altered(inner)])));
    return fc.tuple(fields, extra).map(([own, more]) => ({ ...own, ...more }));
  };
  return fc.oneof({ arbitrary: kept(), weight: 6 }, fc.jsonValue({ maxDepth: 2 }));
}

/** A good body, with a stretch of its bytes replaced. */
function damaged(texts: string[]) {
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc
      .constantFrom(...'<>&"\\{}[]:,', '&#0;', '<![CDATA[', '<!DOCTYPE', '<a:b/>', '\\ud800')
      .map((sign) => Buffer.from(sign)),
  );
  const encoding = fc.constantFrom<BufferEncoding>('utf8', 'utf8', 'utf16le', 'latin1');
  return fc.tuple(fc.constantFrom(...texts), encoding, fc.nat(), fc.nat(8), insert).map(([text, as, at, cut, put]) => {
    const bytes = Buffer.from(text, as);
    return Buffer.concat([bytes.subarray(0, at % bytes.length), put, bytes.subarray((at % bytes.length) + cut)]);
  });
}

describe('the body reader', () => {
  it.each<[string, Dto, object]>([
    ['roleTemplate', CreateRoleTemplate, TEMPLATE],
    ['import', ImportRequest, IMPORT],
  ])('gives a checked %s or a refusal, for any bytes', (wrapper, dto, good) => {
    const bytes = fc.oneof(
      fc.uint8Array().map((array) => Buffer.from(array)),
      damaged([JSON.stringify({ [wrapper]: good }), toXml({ [wrapper]: good })]),
      altered(good).map((value) => Buffer.from(JSON.stringify({ [wrapper]: value }))),
      altered(good).map((value) => Buffer.from(toXml({ [wrapper]: value }))),
    );

    const outcomes = new Set<string>();
    fc.assert(
      fc.property(bytes, contentType, (body, type) => {
        try {
          expect(readBody(dto, wrapper, body, type)).toBeInstanceOf(dto);
          outcomes.add('read');
        } catch (error) {
          if (!(error instanceof ApiError) || error.definition.status !== 400) throw error;
          outcomes.add(error.code);
        }
      }),
      { seed, numRuns: 2500 },
    );
    expect([...outcomes]).toEqual(expect.arrayContaining(['read', 'undecodable', 'bodySyntax', 'notInteger']));
  });

  it('reads back any description that was written as JSON or XML, in UTF-8 or UTF-16', () => {
    const description = fc.string({
      unit: fc.oneof(fc.constantFrom(...'<>&"\'\\]\r\n\t '), fc.string({ unit: 'grapheme', maxLength: 1 })),
    });
    const writer = fc.constantFrom<(body: object) => string>(JSON.stringify, toXml);
    const encoding = fc.constantFrom<BufferEncoding>('utf8', 'utf16le');

    fc.assert(
      fc.property(description, writer, encoding, (text, write, as) => {
        const bytes = Buffer.from(`\ufeff${write({ roleTemplate: { name: 'A', description: text } })}`, as);
        expect(readBody(CreateRoleTemplate, 'roleTemplate', bytes).description).toBe(text);
      }),
      { seed, numRuns: 300 },
    );
  });
});
