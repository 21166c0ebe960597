import { operationsIn } from '../api/operations.js';
import { Visitor } from '../console/visitor.js';
import { MIB } from '../support/exchange.js';
import { positionOf } from '../support/replies.js';
import { IMPORTS } from '../support/server.js';
import { times } from '../support/times.js';
import { filled, NEEDS_MORE_MEMORY, useSmallHeap, type Item } from './small-heap.js';

const short = (index: number) => index.toString(36);

/** Text of no use to any route, in each shape that costs a parser most. */
const SHAPES: Record<string, (bytes: number) => string | Buffer> = {
  'empty groups': (bytes) => filled(bytes, ['{"bundle":{"formatVersion":1,"roleTemplates":[', ']}}'], '{}'),
  'empty lists': (bytes) => filled(bytes, ['{"dutyIds":[', ']}'], '[]'),
  numbers: (bytes) => filled(bytes, ['{"bundle":{"formatVersion":1,"roleTemplates":[', ']}}'], '1'),
  'unknown fields': (bytes) => filled(bytes, ['{', '}'], (index) => `"${short(index)}":1`),
  'one long text': (bytes) => `{"name":"€${'x'.repeat(bytes - 20)}"}`,
  'accents out of order': (bytes) => `{"name":"a${'\u0301\u0316'.repeat(bytes / 4 - 5)}"}`,
  'one long field name': (bytes) => `{"€${'x'.repeat(bytes - 20)}":1}`,
  'empty elements': (bytes) => filled(bytes, ['<Import><Bundle>', '</Bundle></Import>'], '<a/>', ''),
  attributes: (bytes) => filled(bytes, ['<Import ', '/>'], (index) => `a${short(index)}=""`, ' '),
  entities: (bytes) => filled(bytes, ['<Import><Stage>', '</Stage></Import>'], '&lt;', ''),
  'line breaks': (bytes) => `<Import><Stage>x${'\r'.repeat(bytes - 40)}</Stage></Import>`,
  'UTF-16': (bytes) => Buffer.from(filled(bytes / 2, ['[', ']'], '{}'), 'utf16le'),
  'form fields': (bytes) => filled(bytes, ['', ''], (index) => `${short(index)}=`, '&'),
};

const bundleOf = (start: string, end: string, item: Item) =>
  filled(32 * MIB, [`{"bundle":{"formatVersion":2,${start}`, `${end}}}`], item);

const BUNDLES: Record<string, () => string> = {
  'two million templates': () => bundleOf('"roleTemplates":[', ']', (index) => `{"name":"${short(index)}"}`),
  'half a million templates': () =>
    JSON.stringify({
      bundle: { formatVersion: 1, roleTemplates: times(500_000, (index) => ({ name: short(index) })) },
    }),
  'millions of undeclared duties': () =>
    bundleOf('"roleTemplates":[', ']', (index) =>
      JSON.stringify({ name: short(index), duties: times(1000, (duty) => short(index * 1000 + duty)) }),
    ),
  'millions of links': () => {
    const names = times(1000, short);
    const start = `"duties":${JSON.stringify(names.map((name) => ({ name })))},"roleTemplates":[`;
    const templates = (index: number) => ({ name: short(index), requiredUserLevel: 200, duties: names });
    // One fault, so that all the planning is done and none of the writing.
    return bundleOf(`${start}{"name":"-","duties":["lacking"]},`, ']', (index) => JSON.stringify(templates(index)));
  },
  'one endless lineage': () => bundleOf('"roleTemplates":[{"name":"A","lineage":[', ']}]', '""'),
  'endless authors': () =>
    bundleOf('"roleTemplates":[{"name":"A","authors":[', ']}]', (index) => `{"userId":${index + 1}}`),
  'endless former keys': () =>
    bundleOf(
      '"roleTemplates":[{"name":"A","formerKeys":[',
      ']}]',
      (index) => `"${`${index}`.padStart(8, '0')}-0000-4000-8000-000000000000"`,
    ),
  'one endless name of a duty': () => bundleOf('"roleTemplates":[{"name":"A","duties":["', '"]}]', 'ﷺ '.repeat(1000)),
  'one endless name': () => bundleOf('"roleTemplates":[{"name":"', '"}]', 'ﷺ '.repeat(1000)),
  'one endless description': () => bundleOf('"roleTemplates":[{"name":"A","description":"€', '"}]', 'x'.repeat(1000)),
};

describe('the worst bodies, under a heap of 512 MB', () => {
  const { server, ask } = useSmallHeap(1);

  it.each(Object.keys(SHAPES))(
    'refuses 32 MiB of %s',
    async (shape) => {
      expect((await ask(server.api, 'POST', IMPORTS, SHAPES[shape](32 * MIB))).status).toBe(400);
    },
    120_000,
  );

  it.each(Object.keys(BUNDLES))(
    'refuses a bundle with %s, and writes nothing',
    async (shape) => {
      expect((await ask(server.api, 'POST', IMPORTS, BUNDLES[shape]())).status).toBeGreaterThanOrEqual(400);
      expect(await positionOf(server.api)).toBe(0);
    },
    120_000,
  );

  it('says how to get more memory', async () => {
    const { errorId, text } = await ask(server.api, 'POST', IMPORTS, SHAPES['empty groups'](32 * MIB));
    expect([errorId, text]).toEqual([NEEDS_MORE_MEMORY, expect.stringContaining('--max-old-space-size')]);
  });

  it('refuses 1 MiB of each shape on every route that takes a body', async () => {
    const routes = operationsIn(await server.api.ok('GET', '/openapi.json'))
      .filter(({ described }) => described.requestBody)
      .map(({ method, path }) => [method, path]);
    const forms = ['sign-in', 'commit', 'role-templates/new'].map((form) => ['POST', `/console/${form}`]);
    expect(routes.length).toBeGreaterThan(15);

    const { cookie } = await new Visitor(server.instance.url).signIn();
    for (const shape of Object.values(SHAPES)) {
      const body = shape(MIB);
      for (const [method, path] of [...routes, ...forms]) {
        const { status } = await ask(server.api, method, path.replace(/{\w+}/g, '1'), body, { cookie });
        expect(status).toBeGreaterThanOrEqual(400);
      }
    }
  }, 300_000);

  it.each([
    ['/system/role-templates', '{"name":"A","dutyIds":[', 400],
    ['/system/repository/commits', '{"message":"A","roleTemplateIds":[', 404],
  ])('refuses 1 MiB of unknown ids at %s', async (path, start, expected) => {
    const { status } = await ask(
      server.api,
      'POST',
      path,
      filled(MIB, [start, ']}'], (index) => `${index + 1}`),
    );
    expect(status).toBe(expected);
  });
});
