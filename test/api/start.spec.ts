import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually.js';
import { Instance } from '../support/instance.js';
import { runCli, Running, temporaryFolder, type Env } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';

async function pastePrintedCommand({ process }: Instance, env: Env = {}) {
  const command = await eventually(() => /^curl .*\n/m.exec(process.stdout)![0]);
  const { stdout } = await new Running(['sh', '-c', command], env).finished();
  const [head, body] = stdout.split('\r\n\r\n');
  return { status: head.split(' ')[1], ...JSON.parse(body) };
}

describe('the first start, with no secrets set', () => {
  const dataDir = join(temporaryFolder(), "Kari's $data folder");
  const instance = new Instance({
    ROLEBOOK_DATA_DIR: dataDir,
    ROLEBOOK_ADMIN_SECRET: undefined,
    ROLEBOOK_TOKEN_SECRET: undefined,
  });
  const secretIn = (file: string) => readFileSync(join(dataDir, file), 'utf8').trim();
  beforeAll(() => instance.start());

  it('listens on loopback alone', () => {
    expect(new URL(instance.url).hostname).toBe('127.0.0.1');
  });

  it('prints a command that creates a template', async () => {
    expect(await pastePrintedCommand(instance)).toMatchObject({
      status: '201',
      roleTemplate: { roleTemplateId: 100000, repository: { isChanged: true, isPendingDeployment: false } },
    });
  });

  it.each(['admin-secret', 'token-secret'])('keeps a long %s from everyone but its owner', (file) => {
    expect(statSync(join(dataDir, file)).mode & 0o777).toBe(0o600);
    expect(secretIn(file).length).toBeGreaterThanOrEqual(32);
    expect(instance.process.stdout + instance.process.stderr).not.toContain(secretIn(file));
  });

  it('keeps both secrets for the next start', async () => {
    const secret = secretIn('admin-secret');
    const before = await instance.api.logIn('admin', secret);
    expect(await instance.stop()).toBe(0);
    instance.env.PORT = new URL(instance.url).port;
    await instance.start();

    expect((await before.get(TEMPLATES)).status).toBe(200);
    await expect(instance.api.logIn('admin', secret)).resolves.toBeDefined();
  });

  it('does not start on a port that is taken', async () => {
    const env = { PORT: new URL(instance.url).port, ROLEBOOK_DATA_DIR: temporaryFolder() };
    expect(await runCli(['serve'], env)).toMatchObject({ code: 1, stderr: expect.stringContaining('PORT') });
  });
});

describe('a start', () => {
  it('prints a command that takes a set secret from the environment', async () => {
    const env = { ROLEBOOK_ADMIN_SECRET: `a "b" & 'c' $d+e` };
    const instance = await new Instance(env).start();

    expect(instance.process.stdout).not.toContain(env.ROLEBOOK_ADMIN_SECRET);
    expect((await pastePrintedCommand(instance, env)).status).toBe('201');
  });

  it.each([
    ['ROLEBOOK_TOKEN_SECONDS', 'an hour'],
    ['ROLEBOOK_LOG_LEVEL', 'loud'],
    ['ROLEBOOK_DATA_DIR', join(process.execPath, 'data')],
  ])('is stopped by a bad %s, with one line that names it', async (name, value) => {
    const { code, stderr } = await runCli(['serve'], {
      PORT: '0',
      ROLEBOOK_DATA_DIR: temporaryFolder(),
      [name]: value,
    });
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(name)]]);
  });
});
