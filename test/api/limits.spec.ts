import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import type { Api } from '../support/api.js';
import { describeOnEachLog } from '../support/each-log.js';
import { MIB } from '../support/exchange.js';
import { expectRefusal, positionOf, queryOf } from '../support/replies.js';
import { IMPORTS, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const numbered = (count: number, prefix: string) => times(count, (index) => `${prefix} ${index}`);
const importing = (api: Api, content: object) => api.post(IMPORTS, { bundle: { formatVersion: 1, ...content } });

/** Announces a body and sends none of it, so an answer shows that the server did not wait for it. */
function announce(api: Api, path: string, bytes: number) {
  const headers = { authorization: `Bearer ${api.token}`, 'content-length': bytes };
  return new Promise((resolve, reject) => {
    const sent = request(api.url + path, { method: 'POST', headers }, (response) => {
      resolve(json(response).finally(() => sent.destroy()));
    });
    sent.on('error', reject).flushHeaders();
  });
}

describeOnEachLog('limits', (log) => {
  const server = useServer({ log, companies: 6 });

  it('takes a body of 1 MiB and no more', async () => {
    const api = server.emptyCompany();
    expect((await api.post(TEMPLATES, '{"name":"Buyer"}'.padEnd(MIB))).status).toBe(201);

    expect(await announce(api, TEMPLATES, MIB + 1)).toMatchObject({
      httpStatusCode: 413,
      message: expect.stringContaining('1 MiB'),
      errorMessage: { errorMessageId: 900040 },
    });
  });

  it('takes an import of 32 MiB and no more', async () => {
    const api = server.emptyCompany();
    const body = JSON.stringify({ bundle: { formatVersion: 1, roleTemplates: [{ name: 'Buyer' }] } });
    expect((await api.post(IMPORTS, body.padEnd(32 * MIB))).status).toBe(201);

    expect(await announce(api, IMPORTS, 32 * MIB + 1)).toMatchObject({
      httpStatusCode: 413,
      message: expect.stringContaining('32 MiB'),
    });
  });

  it.each<[string, (inner: number) => string]>([
    ['JSON', (inner) => `{"name":"JSON","repository":${'['.repeat(inner)}${']'.repeat(inner)}}`],
    [
      'XML',
      (inner) => `<RoleTemplate><Name>XML</Name>${'<Scope>'.repeat(inner)}${'</Scope>'.repeat(inner)}</RoleTemplate>`,
    ],
  ])('takes %s that nests 32 deep and no deeper', async (_, body) => {
    for (const inner of [32, 50_000]) expectRefusal(await server.api.post(TEMPLATES, body(inner)), 400, 900047, '32');
    expect((await server.api.post(TEMPLATES, body(31))).status).toBe(201);
  });

  describe('a filter', () => {
    const filtered = ($filter: string) => server.api.get(TEMPLATES + queryOf({ $filter }));

    it('may nest 32 deep and no deeper', async () => {
      const nested = (depth: number) => filtered(`${'('.repeat(depth)}Type eq 1${')'.repeat(depth)}`);
      expect((await nested(32)).status).toBe(200);
      expectRefusal(await nested(33), 400, 900047, '32');
    });

    it.each(['😀', ',', 'a*,', '?,'])('may have 4,000 characters of %s, and its links still work', async (unit) => {
      const filter = (length: number) => `Name ne '${[...unit.repeat(length)].slice(0, length - 10).join('')}'`;
      const { firstPage } = (await filtered(filter(4000))).body.paging;

      expect((await server.api.get(firstPage)).status).toBe(200);
      expectRefusal(await filtered(filter(4001)), 400, 900101, '4000');
    });
  });

  it('lets a template hold 1,000 duties and no more', async () => {
    const api = server.emptyCompany();
    const names = numbered(1000, 'Duty');
    const duties = names.map((name) => ({ name }));
    expect((await importing(api, { duties, roleTemplates: [{ name: 'Full', duties: names }] })).status).toBe(201);
    const dutyId = await api.createDuty('One more');
    const position = await positionOf(api);

    expectRefusal(await api.post(`${TEMPLATES}/100000/duties`, { dutyId }), 400, 900125, '1000');
    expect((await api.post(`${TEMPLATES}/100000/duties`, { dutyId: 100000 })).status).toBe(201);
    expect(await positionOf(api)).toBe(position);
    expect(await api.all(`${TEMPLATES}/100000/duties`)).toHaveLength(1000);
  });

  it.each([
    [25, '😀'],
    [300, 'x'],
  ])('takes a change of over 1 MiB: %i templates', async (count, character) => {
    const api = server.emptyCompany();
    const roleTemplates = numbered(count, 'Role').map((name) => ({ name, description: character.repeat(4000) }));
    const reply = await importing(api, { roleTemplates });

    expect(reply.body.import.changes).toHaveLength(count);
    expect(await api.createTemplate('Next')).toBe(100000 + count);
  });

  it('takes an Idempotency-Key of 255 characters and no more', async () => {
    const api = server.emptyCompany();
    const create = (length: number) => api.post(TEMPLATES, { name: 'A' }, { 'idempotency-key': 'k'.repeat(length) });

    expectRefusal(await create(256), 400, 900101, '255');
    expect((await create(255)).status).toBe(201);
  });
});
