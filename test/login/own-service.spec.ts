import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { RolebookClient } from '#client';
import { fetchFromOwnService } from '../../apps/cli/src/own-service.js';
import { startInstance, type Instance } from '../support/instance.js';
import { runCli, temporaryFolder, type Env } from '../support/processes.js';

describe('a command beside the data folder', () => {
  let instance: Instance;
  let secret: string;
  let received = '';
  const strangers: Server[] = [];

  const portOf = ({ url }: Instance) => Number(new URL(url).port);
  const stored = (file: string) => readFileSync(join(instance.dataDir, file), 'utf8');
  const status = (env: Env) => runCli(['status'], { ROLEBOOK_DATA_DIR: instance.dataDir, ...env });

  /** Another program, which notes all that it is sent. */
  async function stranger(port: number, answer: (socket: Socket) => void) {
    const server = createServer((socket) => {
      answer(socket.on('data', (bytes) => (received += bytes)).on('error', () => undefined));
    });
    strangers.push(server);
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return (server.address() as AddressInfo).port;
  }

  async function expectOnlyChallenged(envs: Env[]) {
    for (const run of await Promise.all(envs.map(status))) {
      expect(run).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(`prove that it serves ${instance.dataDir}`),
      });
    }
    expect(new Set(received.match(/^[A-Z]+ \/\S*/gm))).toEqual(new Set(['GET /oauth2/instance-proof']));
    expect(received).not.toMatch(RegExp(`${secret}|a-named-one|Bearer`));
  }

  beforeAll(async () => {
    instance = await startInstance({ ROLEBOOK_ADMIN_SECRET: undefined });
    secret = stored('admin-secret');
  });
  beforeEach(() => void (received = ''));
  afterAll(() => strangers.forEach((server) => server.close()));

  it('reaches its instance by any local name', async () => {
    const envs = [{ PORT: `${portOf(instance)}` }, { ROLEBOOK_URL: `http://localhost:${portOf(instance)}/` }];
    for (const run of await Promise.all(envs.map(status))) expect(run).toMatchObject({ code: 0, stderr: '' });
  });

  it('does not stand in for a variable that a script left empty, or for a folder that no instance has served', async () => {
    const runs = await Promise.all([
      status({ ROLEBOOK_URL: '' }),
      status({ ROLEBOOK_CLIENT_SECRET: '' }),
      status({ ROLEBOOK_DATA_DIR: temporaryFolder(), ROLEBOOK_URL: instance.url, ROLEBOOK_ADMIN_SECRET: secret }),
    ]);
    expect(runs).toMatchObject(
      ['ROLEBOOK_URL is empty', 'ROLEBOOK_CLIENT_SECRET is empty', 'Set ROLEBOOK_URL'].map((cause) => ({
        code: 1,
        stderr: expect.stringContaining(cause),
      })),
    );
  });

  it('sends nothing through a program that passes its challenge on to the instance', async () => {
    const port = await stranger(0, (socket) => {
      socket.pipe(connect(portOf(instance), '127.0.0.1').on('error', () => socket.destroy())).pipe(socket);
    });
    await expectOnlyChallenged([{ PORT: `${port}` }, { ROLEBOOK_URL: `http://127.0.0.1:${port}` }]);
  });

  it('sends neither a secret nor a token to what has the port after a kill', async () => {
    // As the deployer is, this one is logged in already.
    const fetch = fetchFromOwnService(stored('instance-key'), instance.dataDir);
    const running = new RolebookClient({
      url: instance.url,
      clientId: 'admin',
      clientSecret: secret,
      fetch,
      retries: 1,
    });
    await running.session();

    await instance.kill();
    await stranger(portOf(instance), (socket) => socket.end('HTTP/1.1 200 OK\r\nRolebook-Proof: a guess\r\n\r\n'));
    await expect(running.session()).rejects.toThrow('did not prove');
    await expectOnlyChallenged([{}, { ROLEBOOK_ADMIN_SECRET: 'a-named-one' }, { ROLEBOOK_TOKEN: 'a-named-one' }]);
  });
});
