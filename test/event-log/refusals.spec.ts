import { openEventStoreLog } from '#event-log';
import { MISSING_OPENSSL, selfSigned } from '../support/certificate.js';
import { describeNeeding } from '../support/describe-needing.js';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { metric } from '../support/metric.js';
import { TEMPLATES, useServer } from '../support/server.js';

const refusal = (errorId, words) => ({ errorId, body: { message: expect.stringMatching(words) } });

describe('EventStoreDB (stand-in) says no', () => {
  let standIn;
  const log = { env: {} };
  beforeAll(async () => {
    standIn = await startStandIn();
    log.env = { ROLEBOOK_EVENTSTORE_URL: standIn.url };
  });
  const server = useServer({ log, companies: 8, clients: [{ clientId: 'one', companies: ['PROD'] }] });
  afterEach(() => void (standIn.access.denied = {}));
  afterAll(() => standIn.stop());

  const gauges = ({ company }) =>
    Promise.all(['up', 'refusing'].map((name) => metric(server.api, `rolebook_log_${name}{company="${company}"}`)));
  const readiness = async () => (await server.api.get('/health/ready')).body;

  async function companyWithTemplate() {
    const api = server.emptyCompany();
    await api.createTemplate('Buyer');
    return { api, stream: `rolebook-${api.company}` };
  }

  it('to a user who may only read: writes are refused for certain, and reads go on, also after a start', async () => {
    const { api, stream } = await companyWithTemplate();
    standIn.access.denied = { write: /^/ };
    expect(await api.post(TEMPLATES, { name: 'Seller' })).toMatchObject(
      refusal(900216, `right to write the stream ${stream}.* Nothing was written`),
    );
    expect(await readiness()).toMatchObject({ log: 'up', problems: [expect.stringContaining('right to write')] });
    expect(await gauges(api)).toEqual([1, 1]);
    expect((await api.get(`${TEMPLATES}/999999`)).status).toBe(404);

    const reader = await startInstance({ ...log.env, ROLEBOOK_COMPANIES: api.company });
    expect(await reader.api.all(TEMPLATES)).toMatchObject([{ name: 'Buyer' }]);
    await reader.kill();

    standIn.access.denied = {};
    await api.createTemplate('Seller');
    await eventually(async () => expect([(await readiness()).problems, await gauges(api)]).toEqual([[], [1, 0]]));
  });

  it('to a user who may not read: the log counts as up, and the open route names no company', async () => {
    const { api, stream } = await companyWithTemplate();
    standIn.access.denied = { read: new RegExp(`^${stream}$`) };
    expect(await api.get('/system/events')).toMatchObject(refusal(900215, `right to read the stream ${stream}`));
    expect(await readiness()).toMatchObject({
      status: 'not ready',
      log: 'up',
      problems: [expect.stringContaining('right to read the stream rolebook-<COMPANY>')],
    });
    expect(await gauges(api)).toEqual([1, 1]);

    standIn.access.denied = {};
    await server.instance.untilReady();
  });

  it('and /metrics shows a client its own companies only', async () => {
    await Promise.all(['DEV', 'PROD'].map((company) => server.api.in(company).createTemplate('Buyer')));
    const shownTo = async (api) => new Set((await api.get('/metrics')).text.match(/(?<=company=")[^"]*/g));
    expect([...(await shownTo(server.api))]).toEqual(expect.arrayContaining(['DEV', 'PROD']));
    const one = await server.as('one');
    expect(await shownTo(one)).toEqual(new Set(['PROD']));
    expect((await one.get('/metrics')).text).toContain('rolebook_http_request_duration_seconds_count{');
  });

  it.each([
    ['soft-deleted', (stream) => standIn.softDelete(stream)],
    ['tombstoned', (stream) => standIn.tombstone(stream)],
    ['truncated', (stream) => standIn.hideBefore(stream, 1)],
  ])('to a stream that was %s: writes are refused, and the read model and the log id stay', async (_, remove) => {
    const { api, stream } = await companyWithTemplate();
    await api.createTemplate('Seller');
    remove(stream);
    const deleted = refusal(900213, `${stream} was deleted`);
    expect(await api.post(TEMPLATES, { name: 'At once' })).toMatchObject(deleted);
    expect(await api.post(TEMPLATES, { name: 'Buyer' })).toMatchObject(deleted);
    expect(await api.get('/system/events')).toMatchObject(deleted);
    expect(await readiness()).toMatchObject({ log: 'up', problems: [expect.stringContaining('was deleted')] });

    expect(await api.all(TEMPLATES)).toHaveLength(2);
    expect(standIn.events(stream)).toHaveLength(2);
    expect(standIn.events('rolebook_register-identity')).toHaveLength(1);
  });

  it('and neither health checks nor scrapes append, even then', async () => {
    const appended = () => standIn.streamNames().map((stream) => standIn.events(stream).length);
    await eventually(() => expect(server.instance.process.stderr).toMatch(/cannot follow the log. The stream/));
    const before = appended();
    for (let round = 0; round < 10; round++) await Promise.all([readiness(), server.api.get('/metrics')]);
    expect(appended()).toEqual(before);
  });
});

describeNeeding(MISSING_OPENSSL, 'EventStoreDB (stand-in) over TLS', () => {
  let standIn, authority;
  beforeAll(async () => {
    const tls = selfSigned();
    authority = tls.file;
    standIn = await startStandIn({ tls });
    standIn.access.login = 'rolebook:p@ss';
  });
  afterAll(() => standIn.stop());

  async function headBy(start, query = `?tlsCAFile=${authority}`) {
    const log = await openEventStoreLog(`${start}localhost:${standIn.port}${query}`);
    return log.head('DEV').finally(() => log.close());
  }

  it.each(['esdb', 'kurrentdb'])('is reached by a %s:// string with a login', async (scheme) => {
    expect(await headBy(`${scheme}://rolebook:p%40ss@`)).toBe(0);
  });

  it('tells a wrong password, no login and an unknown authority apart', async () => {
    await expect(headBy('esdb://rolebook:wrong@')).rejects.toMatchObject({ code: 'logLoginRefused' });
    await expect(headBy('esdb://')).rejects.toMatchObject({ code: 'logReadDenied' });
    await expect(headBy('esdb://rolebook:p%40ss@', '')).rejects.toMatchObject({ code: 'logCertificateUntrusted' });
  });

  it('tells tls=false apart from a server that is down', async () => {
    await expect(headBy('esdb://', '?tls=false')).rejects.toMatchObject({ code: 'logMayNeedTls' });
    await expect(headBy(`esdb://localhost:${standIn.port},`, '?Tls=false')).rejects.toMatchObject({
      code: 'logMayNeedTls',
    });
    await standIn.goDown();
    await expect(headBy('esdb://', '?tls=false').finally(() => standIn.comeUp())).rejects.toMatchObject({
      code: 'logUnavailable',
    });
  });

  it('works with rights given stream by stream, keeps them, and reports those that it lacks', async () => {
    const $acl = { $r: 'rolebook', $w: 'rolebook', $mr: 'rolebook', $mw: 'rolebook' };
    const registers = ['identity', 'installation', 'restored', 'quorum', 'turn-DEV'].map(
      (name) => `rights_register-${name}`,
    );
    for (const stream of ['rights-DEV', 'rights_aside-DEV', ...registers])
      standIn.setMetadata(stream, { $acl, owner: 'IT' });
    standIn.access.isClosedByDefault = true;
    const instance = await startInstance({
      ROLEBOOK_EVENTSTORE_URL: `esdb://rolebook:p%40ss@localhost:${standIn.port}?tlsCAFile=${authority}`,
      ROLEBOOK_STREAM_PREFIX: 'rights',
      ROLEBOOK_COMPANIES: 'DEV',
    });
    const problems = async () => (await instance.api.get('/health/ready')).body.problems;
    const prove = async () => expect((await instance.api.get(`${TEMPLATES}/999999`)).status).toBe(404);

    await instance.api.createTemplate('Buyer');
    await prove();
    for (const name of ['identity', 'installation', 'quorum']) {
      expect(standIn.metadataOf(`rights_register-${name}`)).toEqual({ $acl, owner: 'IT', $maxCount: 1 });
    }
    expect(await problems()).toEqual([]);

    standIn.setMetadata('rights_register-quorum', { $maxCount: 1 });
    for (const stream of ['rights_aside-DEV', 'rights_register-turn-DEV']) standIn.setMetadata(stream, {});
    await prove();
    const denials = [
      'write the stream rights_register-quorum',
      'read the stream rights_aside-<COMPANY>',
      'read the stream rights_register-turn-<COMPANY>',
    ];
    await eventually(async () =>
      expect(await problems()).toEqual(expect.arrayContaining(denials.map((words) => expect.stringContaining(words)))),
    );
    expect(await metric(instance.api, 'rolebook_log_refusing{company="DEV"}')).toBe(1);
    expect(instance.process.stderr.match(/cannot make sure that it reads from the leader/g)).toHaveLength(1);

    standIn.access.isClosedByDefault = false;
    await eventually(async () => expect(await problems()).toEqual([]));
    await instance.kill();
  });
});

describe('a connection string', () => {
  it('that names a missing file stops the start, which names the file and not the password', async () => {
    const instance = new Instance({ ROLEBOOK_EVENTSTORE_URL: 'esdb://a:hush@127.0.0.1:1?tlsCAFile=/missing/ca.pem' });
    await expect(instance.launch()).rejects.toThrow('ROLEBOOK_EVENTSTORE_URL names /missing/ca.pem as its tlsCAFile');
    expect(instance.process.stderr).not.toContain('hush');
  });

  it.each([
    ...['http://127.0.0.1:1', 'esdb://', 'esdb://a:hush@127.0.0.1:port'].map((url) => [
      url,
      /^is not a valid .* such as \S+$/,
    ]),
    ...['?tls', '?tls=no', '?TLS=False', '?tls=false?gossipTimeout=1', '?tls=false;a=b'].map((query) => [
      `esdb://a:hush@127.0.0.1:1${query}`,
      /option tls as tls=true or tls=false/,
    ]),
    ...['&tls=false', ';tls=false', '/tls=false'].map((query) => [`esdb://a:hush@127.0.0.1:1${query}`, /\?tls=false$/]),
    ...['a:hush:1', 'a:hush%', 'a:100%hush', 'a:hush@1', 'a:1@hush/2', 'a:1@hush?2'].map((login) => [
      `esdb://${login}@127.0.0.1:1?tls=false`,
      /not percent-encoded. Write %3A for a colon/,
    ]),
  ])('such as %s is refused with the cause, and not quoted', async (url, cause) => {
    const { message } = await openEventStoreLog(url).catch((error) => error);
    expect(message).toMatch(cause);
    expect(message).not.toContain('hush');
  });

  it('that leaves out tls=false, for a server without TLS, is told of that option', async () => {
    const words = 'add the option tls=false';
    const servers = await startEventStore();
    const instance = await new Instance({ ROLEBOOK_EVENTSTORE_URL: servers.url.replace(/\?.*/, '') }).launch();
    try {
      expect(await instance.api.post(TEMPLATES, { name: 'Buyer' })).toMatchObject(refusal(900218, words));
      const { body } = await instance.api.get('/health/ready');
      expect(body).toMatchObject({ status: 'not ready', problems: [expect.stringContaining(words)] });
      expect(instance.process.stderr).toContain(words);
    } finally {
      await Promise.all([instance.kill(), servers.stop()]);
    }
  });
});
