import { createServer } from 'node:https';
import { MISSING_OPENSSL, selfSigned } from '../support/certificate.js';
import { describeNeeding } from '../support/describe-needing.js';
import { handBack, listening, passOn, startProxy } from '../support/gateways.js';
import { startInstance } from '../support/instance.js';
import { freePort } from '../support/ports.js';
import { runCli } from '../support/processes.js';

const UNSET = Object.fromEntries(
  ['http_proxy', 'https_proxy', 'no_proxy']
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => [name, undefined]),
);
describeNeeding(MISSING_OPENSSL, 'the command line behind a forward proxy', () => {
  let instance, origins, certificate;

  beforeAll(async () => {
    instance = await startInstance();
    const { key, certificate: cert, file } = selfSigned();
    certificate = file;
    const gateway = createServer({ key, cert }, (incoming, outgoing) =>
      passOn(instance.url + incoming.url, incoming, handBack(outgoing)),
    );
    origins = { plain: instance.url, secure: await listening(gateway, 'https') };
  });

  const status = (env) =>
    runCli(['status'], { ...UNSET, ...instance.clientEnv, NODE_EXTRA_CA_CERTS: certificate, ...env });
  const DONE = { code: 0, stderr: '' };

  it('promotes through HTTP_PROXY, without asking it for a tunnel', async () => {
    const { url, seen } = await startProxy(origins);
    await instance.api.createTemplate('Buyer');
    await instance.api.commit();
    const env = { ...UNSET, ...instance.clientEnv, HTTP_PROXY: url, http_proxy: '', NO_PROXY: 'elsewhere.test' };

    expect(await runCli(['promote', '--from', 'DEV', '--to', 'PROD'], env)).toMatchObject(DONE);
    expect(seen).toContain(`POST ${instance.url}/system/repository/imports`);
    expect(await instance.api.in('PROD').template(100000)).toMatchObject({ name: 'Buyer' });
  });

  it.each(['https_proxy', 'HTTP_PROXY'])(
    'tunnels to an https:// address through %s, given without a scheme',
    async (name) => {
      const { url, seen } = await startProxy(origins);
      expect(await status({ ROLEBOOK_URL: origins.secure, [name]: new URL(url).host })).toMatchObject(DONE);
      expect(new Set(seen)).toEqual(new Set([`CONNECT ${new URL(origins.secure).host}`]));
    },
  );

  it('goes straight to what NO_PROXY names, to http:// under HTTPS_PROXY, and with the secret of this machine', async () => {
    const { url, seen } = await startProxy(origins);
    const beside = { ROLEBOOK_DATA_DIR: instance.dataDir, ROLEBOOK_URL: undefined };
    const runs = [
      { HTTP_PROXY: url, no_proxy: '', NO_PROXY: 'elsewhere.test, 127.0.0.1' },
      { HTTP_PROXY: 'ftp://unusable', no_proxy: '127.0.0.0/8' },
      { HTTP_PROXY: url, no_proxy: `*:${new URL(instance.url).port}` },
      { HTTP_PROXY: url, no_proxy: '', NO_PROXY: new URL(instance.url).host },
      { HTTPS_PROXY: url },
      { HTTP_PROXY: url, ...beside },
      { HTTP_PROXY: url, ...instance.env, ROLEBOOK_CLIENT_SECRET: undefined },
    ];
    for (const run of await Promise.all(runs.map(status))) expect(run).toMatchObject(DONE);
    expect(seen).toEqual([]);
  });

  it.each(['plain', 'secure'])(
    'logs in to the proxy for a %s address, or says at once that it was refused',
    async (kind) => {
      const { url, seen } = await startProxy({ ...origins, credentials: 'ci:p@ss:word' });
      const as = (credentials) =>
        status({ ROLEBOOK_URL: origins[kind], http_proxy: url.replace('//', `//${credentials}@`) });

      const { code, stderr } = await as('ci:mistyped');
      expect([code, seen.length]).toEqual([1, 1]);
      expect(stderr).toMatch(/wants a user name and a password \(407\).* http_proxy/);
      expect(stderr).not.toContain('mistyped');
      expect(await as('ci:p%40ss%3Aword')).toMatchObject(DONE);
    },
  );

  it('sends a user name that has no password', async () => {
    const { url } = await startProxy({ ...origins, credentials: 'a-key:' });
    expect(await status({ HTTP_PROXY: url.replace('//', '//a-key@') })).toMatchObject(DONE);
  });

  it('says that the proxy refused a tunnel', async () => {
    const { url } = await startProxy({ ...origins, secure: origins.plain });
    const { stderr } = await status({ ROLEBOOK_URL: origins.secure, HTTPS_PROXY: url });
    expect(stderr).toMatch(/proxy .* answered 403 .*tunnel.*NO_PROXY/);
  });

  it('names a setting that is no proxy, without its value', async () => {
    for (const HTTP_PROXY of ['ftp://ci:hidden@127.0.0.1', 'http://ci:hidden%@127.0.0.1', 'http://ci:hidden@']) {
      const { code, stderr } = await status({ HTTP_PROXY });
      expect([code, stderr]).toEqual([1, expect.stringContaining('HTTP_PROXY must be')]);
      expect(stderr).not.toContain('hidden');
    }
  });

  it('names the proxy that does not answer, and the way to trust a certificate', async () => {
    const HTTP_PROXY = `127.0.0.1:${await freePort()}`;
    const [unreached, untrusted] = await Promise.all([
      status({ HTTP_PROXY }),
      status({ ROLEBOOK_URL: origins.secure, NODE_EXTRA_CA_CERTS: undefined }),
    ]);
    expect(unreached.stderr).toContain(
      `HTTP_PROXY sends requests through ${HTTP_PROXY}, unless NO_PROXY names the host`,
    );
    expect(untrusted.stderr).toContain('NODE_EXTRA_CA_CERTS');
  });
});
