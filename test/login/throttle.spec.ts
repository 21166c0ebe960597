import { Throttle } from '../../apps/api/src/login/clients/throttle.js';
import { Visitor } from '../console/visitor.js';
import { secretOf, useServer } from '../support/server.js';
import { basic, GRANT, logIn } from './oauth.js';

const clientsNamed = (...ids: string[]) => ids.map((clientId) => ({ clientId }));
const from = (addresses: string) => ({ 'x-forwarded-for': addresses });

describe('failed logins, behind a trusted proxy', () => {
  const server = useServer({
    clients: clientsNamed('old', 'neighbour', 'spelled', 'moved', 'chained', 'ported', 'browser'),
    env: { ROLEBOOK_TRUSTED_PROXIES: '127.0.0.1, 10.0.0.0/8, fd00::/8' },
  });
  const statusOf = async (client_id: string, headers = {}, client_secret = secretOf(client_id)) =>
    (await logIn(server.api.url, { ...GRANT, client_id, client_secret }, headers)).status;

  async function fail20Times(clientId: string, headersOf: (attempt: number) => object = () => ({})) {
    for (let attempt = 1; attempt <= 20; attempt++) expect(await statusOf(clientId, headersOf(attempt), 'x')).toBe(400);
  }

  it('stop that client, and no other at its address', async () => {
    await fail20Times('old');
    expect([await statusOf('old'), await statusOf('neighbour')]).toEqual([429, 200]);
    await new Visitor(server.api.url).signIn('neighbour', secretOf('neighbour'));
  });

  it('stop an unknown id alike', async () => {
    await fail20Times('nobody');
    expect(await statusOf('nobody')).toBe(429);
  });

  it('count together however HTTP Basic spells the id', async () => {
    const attempt = async (credentials: string) => (await logIn(server.api.url, GRANT, basic(credentials))).status;
    for (let round = 0; round < 10; round++) {
      expect([await attempt('%73pelled:x'), await attempt('s%70elled:x')]).toEqual([401, 401]);
    }
    expect([await attempt('sp%65lled:x'), await attempt(`spe%6cled:${secretOf('spelled')}`)]).toEqual([429, 429]);
  });

  it('count by the forwarded address', async () => {
    await fail20Times('moved', () => from('192.0.2.1'));
    expect([await statusOf('moved', from('192.0.2.1')), await statusOf('moved', from('192.0.2.2'))]).toEqual([
      429, 200,
    ]);
  });

  it('count by the last address that is no proxy, whatever the caller put before it', async () => {
    await fail20Times('chained', (attempt) => from(`198.51.100.${attempt}, 192.0.2.1, 10.0.0.${attempt}, fd00::1`));
    expect(await statusOf('chained', from('192.0.2.1'))).toBe(429);
  });

  it.each([
    ['192.0.2.1', '192.0.2.1'],
    ['2001:db8::1', '[2001:db8::1]'],
  ])('from %s count together, whichever port the gateway names', async (address, host) => {
    await fail20Times('ported', (attempt) => from(`${host}:${40000 + attempt}`));
    expect([await statusOf('ported', from(address)), await statusOf('ported')]).toEqual([429, 200]);
  });

  it('count by the forwarded address in the console too', async () => {
    const form = await new Visitor(server.api.url).get('/console/sign-in');
    const signIn = async (secret: string, address: string) =>
      (await form.submit('sign-in', { clientId: 'browser', secret }, from(address))).status;
    for (let attempt = 0; attempt < 20; attempt++) await signIn('x', '192.0.2.1');

    const secret = secretOf('browser');
    expect([await signIn(secret, '192.0.2.1'), await signIn(secret, '192.0.2.2')]).toEqual([429, 303]);
  });
});

it("forgets made-up ids when there are too many, and never a client's failures for their sake", () => {
  const throttle = new Throttle((clientId) => clientId === 'real');
  const stopped = () => ['real', 'made up'].filter((clientId) => throttle.isStopped('192.0.2.1', clientId));
  for (let attempt = 0; attempt < 20; attempt++) {
    for (const clientId of ['real', 'made up']) throttle.noteFailure('192.0.2.1', clientId);
  }
  expect(stopped()).toEqual(['real', 'made up']);

  for (let index = 0; index < 20_000; index++) throttle.noteFailure('192.0.2.1', `made up ${index}`);
  expect(stopped()).toEqual(['real']);
});
