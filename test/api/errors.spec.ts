import { connect } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, htmlText, positionOf, xmlLeaves } from '../support/replies.js';
import { TEMPLATES, useServer } from '../support/server.js';

const SELLER = { name: 'Seller' };

// prettier-ignore
const RAMBASE_ERRORS: [id: number, status: number, message: string, method: string, path: string, body?: object][] = [
  [100138, 400, 'Only the operators NE and EQ can be used on Values containing a comma list or wildcards ( ?, * )', 'POST', "?$filter=Name gt 'a*'&", SELLER],
  [102063, 400, 'Wildcard compare does not support both ? and *', 'POST', "?$filter=Name eq 'a?*'&", SELLER],
  [102064, 400, 'Wildcard compare does not support more than two asterisks (*)', 'POST', "?$filter=Name eq '*a*b*'&", SELLER],
  [109050, 400, 'Role template name is required', 'POST', '?', { description: 'No name' }],
  [109048, 400, 'Role template with name Buyer already exists', 'POST', '?', { name: 'Buyer' }],
  [109051, 403, 'The role template has duties with user level that is not allowed for the new user level specified on the role', 'PUT', '/100000?', { requiredUserLevel: 200 }],
];

describeOnEachLog('errors', (log) => {
  const server = useServer({ log });
  beforeAll(async () => {
    await server.api.createTemplate('Buyer', { requiredUserLevel: 300 }, [await server.api.createDuty('Approve', 300)]);
  });
  afterEach(async () => expect(await positionOf(server.api)).toBe(3));

  describe.each(RAMBASE_ERRORS)("RamBase's %d", (id, status, message, method, path, body) => {
    const provoke = (query: string) => server.api.send(method, TEMPLATES + path + query, body);

    it('comes in JSON', async () => {
      const reply = await provoke('$format=json');
      expectRefusal(reply, status, id);
      expect(reply.body).toMatchObject({ message, translatedMessage: message });
    });

    it('comes in XML', async () => {
      const reply = await provoke('$format=xml');
      const leaves = xmlLeaves(reply.text);
      expect([reply.status, leaves[0]]).toEqual([status, `Error/HttpStatusCode=${status}`]);
      expect(leaves).toContain(`Error/Message=${message}`);
      expect(leaves).toContain(`Error/ErrorMessage/ErrorMessageId=${id}`);
    });

    it('comes in HTML', async () => {
      const reply = await provoke('$format=html');
      expect([reply.status, reply.headers.get('content-type')]).toEqual([status, 'text/html; charset=utf-8']);
      expect(htmlText(reply.text)).toContain(message);
      expect(htmlText(reply.text)).toContain(`${id}`);
    });

    it('is translated, while its message stays English', async () => {
      const bodies = [(await provoke('$lang=nob')).body, (await provoke('$lang=swe')).body];
      expect(bodies).toMatchObject([{ message }, { message }]);
      expect(new Set([message, ...bodies.map(({ translatedMessage }) => translatedMessage)]).size).toBe(3);
    });
  });

  it('has its fields in order, with the parameters apart', async () => {
    const message = 'Role template with name Buyer already exists';
    expect((await server.api.post(TEMPLATES, { name: 'Buyer' })).text).toBe(
      JSON.stringify({
        httpStatusCode: 400,
        httpStatusDescription: 'Bad Request',
        message,
        translatedMessage: message,
        errorMessage: { errorMessageId: 109048, errorMessageLink: `${server.api.url}/system/error-messages/109048` },
        parameters: [{ index: 0, value: 'Buyer' }],
        stackTrace: null,
        innerErrors: [],
      }),
    );
  });

  it('puts the further faults of a body in innerErrors', async () => {
    const reply = await server.api.post(TEMPLATES, { type: 'big', requiredUserLevel: 100 });

    expectRefusal(reply, 400, 109050);
    expect(reply.body.innerErrors).toMatchObject([
      { message: 'type must be a whole number', errorMessage: { errorMessageId: 900050 } },
      { message: expect.stringContaining('at least 200'), errorMessage: { errorMessageId: 900103 } },
    ]);
  });

  it('stays well-formed XML and harmless HTML whatever it quotes', async () => {
    const body = { name: 'Seller', '<img src=x>\u0001\ud800': 1 };

    expect(xmlLeaves((await server.api.post(`${TEMPLATES}?$format=xml`, body)).text).join()).toContain('<img src=x>');
    const { text } = await server.api.post(`${TEMPLATES}?$format=html`, body);
    expect(text).not.toContain('<img src=x>');
    expect(htmlText(text)).toContain('<img src=x>');
  });

  describe("that are the framework's own have the same shape:", () => {
    it.each([
      ['an unknown route', 'GET', '/system/nothing', 404, 900002],
      ['a missing asset', 'GET', '/docs/nothing.js', 404, 900002],
      ['a wrong method', 'PATCH', `${TEMPLATES}/100000`, 405, 900003],
      ['a broken escape in the path', 'GET', `${TEMPLATES}/%zz`, 400, 900001],
      ['an id that is no number', 'GET', `${TEMPLATES}/Buyer`, 400, 900006],
      ['an id beyond any integer', 'GET', `${TEMPLATES}/${'9'.repeat(40)}`, 404, 900110],
      ['an id longer than the router takes', 'GET', `${TEMPLATES}/${'9'.repeat(400)}`, 400, 900001],
      ['a URL beyond the limit', 'GET', `${TEMPLATES}?x=${'x'.repeat(140_000)}`, 431, 900004],
    ])('%s', async (_, method, path, status, id) => {
      expectRefusal(await server.api.send(method, path), status, id);
    });

    it('with the methods that are allowed', async () => {
      expect((await server.api.delete(TEMPLATES)).headers.get('allow')).toBe('GET, HEAD, POST');
    });

    it('in the format and the language that were asked for', async () => {
      const { text } = await server.api.get('/system/nothing?$format=xml&$lang=swe');
      expect(xmlLeaves(text)).toContain('Error/TranslatedMessage=Det finns ingen resurs på /system/nothing');
    });

    it('bytes that are not HTTP', async () => {
      const socket = connect(Number(new URL(server.api.url).port), '127.0.0.1');
      socket.write('hello\r\n\r\n');
      const [head, body] = (await textOf(socket)).split('\r\n\r\n');

      expect(head).toMatch(/^HTTP\/1.1 400 /);
      expect(JSON.parse(body)).toMatchObject({ httpStatusCode: 400, errorMessage: { errorMessageId: 900001 } });
    });
  });
});
