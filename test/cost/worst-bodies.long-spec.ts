import { assign, createRole, createUser } from '../support/access.js';
import { MIB } from '../support/exchange.js';
import { positionOf } from '../support/replies.js';
import { IMPORTS } from '../support/server.js';
import { times } from '../support/times.js';
import { operationsOf, pathOf, signIn } from './every-route.js';
import { filled, HEAP_MB, NEEDS_MORE_MEMORY, scaled, useSmallHeap, type Item } from './small-heap.js';

/** The most that an import takes. */
const LARGEST = scaled(32 * MIB);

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
  filled(LARGEST, [`{"bundle":{"formatVersion":2,${start}`, `${end}}}`], item);

const templatesOf = (count: number) =>
  JSON.stringify({ bundle: { formatVersion: 1, roleTemplates: times(count, (index) => ({ name: short(index) })) } });

const BUNDLES: Record<string, () => string> = {
  'as many templates as fit': () => bundleOf('"roleTemplates":[', ']', (index) => `{"name":"${short(index)}"}`),
  'more templates than can be planned': () => templatesOf(scaled(500_000)),
  'almost as many templates as can be read': () => templatesOf(scaled(800_000)),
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

const FORMS = ['commit', 'role-templates/new', 'users/new', 'users/{userId}/assign', 'roles/{roleId}/assign', 'upload'];

describe(`the worst bodies, under a heap of ${HEAP_MB} MB`, () => {
  const { server, ask } = useSmallHeap(1);

  it.each(Object.keys(SHAPES))(
    'refuses the largest import of %s',
    async (shape) => {
      await ask(400, server.api, 'POST', IMPORTS, SHAPES[shape](LARGEST));
    },
    120_000,
  );

  it.each(Object.keys(BUNDLES))(
    'refuses a bundle with %s, and writes nothing',
    async (shape) => {
      await ask([400, 409], server.api, 'POST', IMPORTS, BUNDLES[shape]());
      expect(await positionOf(server.api)).toBe(0);
    },
    120_000,
  );

  it('says how to get more memory', async () => {
    const { text } = await ask(NEEDS_MORE_MEMORY, server.api, 'POST', IMPORTS, SHAPES['empty groups'](LARGEST));
    expect(text).toContain('--max-old-space-size');
  });

  it('refuses each shape on every route that takes a body', async () => {
    const api = server.emptyCompany();
    await api.createModule('Files');
    await assign(api, await createUser(api, 'ann'), (await createRole(api, 'Reader', ['file:read'])).roleId);
    const before = await positionOf(api);

    const routes = (await operationsOf(api)).filter(({ described }) => described.requestBody);
    expect(routes.length).toBeGreaterThan(15);
    const { headers, formToken } = await signIn(api);

    for (const shape of Object.values(SHAPES)) {
      const body = shape(scaled(MIB) - 100);
      for (const { method, path } of routes) {
        // Without this, a check would be refused unread.
        const type = path.startsWith('/access') ? { 'content-type': 'application/json' } : {};
        await ask(path.startsWith('/oauth2') ? 413 : 400, api, method, pathOf(path), body, type);
      }
      await ask(413, api, 'POST', '/console/sign-in', body, headers);
      const form = Buffer.concat([Buffer.from(`formToken=${formToken}&`), Buffer.from(body)]);
      for (const path of FORMS) await ask(400, api, 'POST', pathOf(`/console/${path}`), form, headers);
    }
    expect(await positionOf(api)).toBe(before);
  }, 300_000);

  it.each([
    ['/system/role-templates', '{"name":"A","dutyIds":[', 400],
    ['/system/repository/commits', '{"message":"A","roleTemplateIds":[', 404],
  ])('refuses 1 MiB of unknown ids at %s', async (path, start, expected) => {
    await ask(
      expected,
      server.api,
      'POST',
      path,
      filled(MIB, [start, ']}'], (index) => `${index + 1}`),
    );
  });
});
