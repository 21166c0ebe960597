import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Environment } from '#runtime';
import { temporaryFolder } from '../../../../test/support/processes.js';
import { readSettings, readStoreSettings } from './settings.js';

const read = (variables: Record<string, string>) => readSettings(new Environment(variables));

describe('settings', () => {
  it('have defaults, for an empty variable too', () => {
    expect(read({ PORT: '', HOST: ' ' })).toEqual({
      port: 3000,
      host: '127.0.0.1',
      dataDir: resolve('data'),
      companies: ['DEV', 'PROD'],
      tokenSeconds: 3600,
      clients: [],
      oidcEntries: [],
      timeZone: 'UTC',
      maxStaleSeconds: 60,
      approvalCompanies: [],
    });
  });

  it('take companies in any letter case', () => {
    expect(read({ ROLEBOOK_COMPANIES: 'abc-se, Dev,DEV' }).companies).toEqual(['ABC-SE', 'DEV']);
  });

  it.each(['esdb', 'esdb+discover', 'kurrentdb', 'kurrentdb+discover'])('take a %s:// connection string', (scheme) => {
    const url = `${scheme}://127.0.0.1:2113`;
    expect(readStoreSettings(new Environment({ ROLEBOOK_EVENTSTORE_URL: url })).eventStoreUrl).toBe(url);
  });

  it.each([
    ['PORT', 'http'],
    ['ROLEBOOK_TRUSTED_PROXIES', 'true'],
    ['ROLEBOOK_TRUSTED_PROXIES', '127.0.0.1,10.0.0'],
    ['ROLEBOOK_TRUSTED_PROXIES', '10.0.0.0/33'],
    ['ROLEBOOK_TRUSTED_PROXIES', '0.0.0.0/0'],
    ['PORT', '65536'],
    ['ROLEBOOK_COMPANIES', 'DEV,,PROD'],
    ['ROLEBOOK_COMPANIES', '../DEV'],
    ['ROLEBOOK_APPROVAL_COMPANIES', 'PRD'],
    ['ROLEBOOK_APPROVAL_COMPANIES', 'PROD,'],
    ['ROLEBOOK_TOKEN_SECONDS', '0'],
    ['ROLEBOOK_TIME_ZONE', 'Europe/Olso'],
    ['ROLEBOOK_MAX_STALE_SECONDS', '0'],
    ['ROLEBOOK_PUBLIC_URL', 'roles.example'],
    ['ROLEBOOK_PUBLIC_URL', 'https://roles.example/a;b'],
    ['ROLEBOOK_PUBLIC_URL', 'https://roles.example?a=1'],
    ['ROLEBOOK_EVENTSTORE_URL', 'http://127.0.0.1:2113'],
    // The last is in order, but of no use on the embedded log.
    ...['$rolebook', 'rolebook-DEV', 'rolebook-2', 'rolebook_aside', 'second'].map((text) => [
      'ROLEBOOK_STREAM_PREFIX',
      text,
    ]),
    ['ROLEBOOK_KAFKA_BROKERS', 'no-port'],
    ['ROLEBOOK_KAFKA_TOPIC', 'two words'],
    ['ROLEBOOK_CLIENTS_FILE', 'no-such-file.json'],
  ])('name %s when it is "%s"', (name, value) => {
    expect(() => read({ [name]: value })).toThrow(new RegExp(`^${name} `));
  });

  it.each([
    ['ROLEBOOK_ADMIN_SECRET', 'ROLEBOOK_TOKEN_SECRET'],
    ['ROLEBOOK_TOKEN_SECRET', 'ROLEBOOK_ADMIN_SECRET'],
  ])('need %s with EventStoreDB', (missing, given) => {
    const variables = { ROLEBOOK_EVENTSTORE_URL: 'esdb://127.0.0.1:2113', [given]: 'a secret' };
    expect(() => read(variables)).toThrow(`${missing} must be set`);
  });
});

it("Kafka's settings are refused without its brokers", () => {
  expect(() => read({ ROLEBOOK_KAFKA_TOPIC: 'roles' })).toThrow('ROLEBOOK_KAFKA_BROKERS must be set');
});

describe('the clients file', () => {
  const CLIENT = {
    clientId: 'portal',
    secret: 'blåbær-hemmelig',
    userId: 100001,
    name: 'Bjørn',
    companies: ['PROD', 'DEV'],
    permissions: ['templates:read'],
  };
  const fileOf = (...changes: object[]) => JSON.stringify(changes.map((change) => ({ ...CLIENT, ...change })));

  function clientsIn(content: string | Buffer) {
    const path = join(temporaryFolder(), 'clients.json');
    writeFileSync(path, content);
    return read({ ROLEBOOK_CLIENTS_FILE: path }).clients;
  }

  it.each([
    ['a byte-order mark', `\ufeff${fileOf({})}\r\n`],
    ['UTF-16', Buffer.from(`\ufeff${fileOf({})}`, 'utf16le')],
    ['a decomposed secret', fileOf({ secret: CLIENT.secret.normalize('NFD') })],
    ['a quoted number', fileOf({ userId: ' 100001' })],
    ['padded values', fileOf({ clientId: 'portal ', secret: ` ${CLIENT.secret}`, companies: [' prod', 'dev '] })],
    ['capitals in a permission', fileOf({ permissions: ['Templates:Read'] })],
    ['null for what is not given', fileOf({ secretHash: null })],
  ])('reads the same with %s', (_, content) => {
    expect(clientsIn(content)).toEqual(clientsIn(fileOf({})));
  });

  it.each([undefined, null, ''])('names a client by its id when the name is %j', (name) => {
    expect(clientsIn(fileOf({ name }))[0].name).toBe('portal');
  });

  it.each([
    [fileOf({ companies: ['TEST'] }), '[0].companies[0]'],
    [fileOf({ companies: [] }), '[0].companies'],
    [fileOf({ permissions: ['templates:reed'] }), '[0].permissions[0]'],
    [fileOf({ userId: 'Kari' }), '[0].userId'],
    [fileOf({ name: 'Bjørn\0' }), '[0].name'],
    [fileOf({ secret: ' ' }), 'either secret or secretHash'],
    [fileOf({ secretHash: 'a'.repeat(64) }), 'either secret or secretHash'],
    [fileOf({ secret: undefined, secretHash: 'md5:abc' }), '[0].secretHash'],
    [fileOf({ permission: [] }), '"permission"'],
    [fileOf({}, {}), '"portal", which is already taken'],
    [fileOf({ clientId: 'admin' }), '"admin", which is already taken'],
    [JSON.stringify(CLIENT), 'expected array'],
  ])('refuses %s, naming %s', (content, cause) => {
    expect(() => clientsIn(content)).toThrow(/^ROLEBOOK_CLIENTS_FILE /);
    expect(() => clientsIn(content)).toThrow(cause);
  });

  it('says how to save a file that is in a code page', () => {
    expect(() => clientsIn(Buffer.from(fileOf({}), 'latin1'))).toThrow(/not valid UTF-8. Save it as UTF-8$/);
  });

  it.each(['[{"secret":hunter2}]', `${fileOf({ secret: 'hunter2' }).replace('2",', '2","a":,')}`])(
    'does not quote a secret from broken JSON',
    (content) => {
      expect(() => clientsIn(content)).toThrow('is not valid JSON');
      expect(() => clientsIn(content)).not.toThrow(/unter|er2/);
    },
  );
});
