import { RolebookClient } from '#client';
import { Api } from './api.js';
import { eventually } from './eventually.js';
import { EXECUTABLE, Running, temporaryFolder, type Env } from './processes.js';

export const ADMIN_SECRET = 'an admin secret for tests';

/** A real `rolebook serve` process, from the build. */
export class Instance {
  process!: Running;
  url!: string;
  /** Logged in as admin. */
  api!: Api;
  readonly env: Env;

  constructor(
    env: Env = {},
    private readonly executable = EXECUTABLE,
  ) {
    this.env = {
      PORT: '0',
      ROLEBOOK_ADMIN_SECRET: ADMIN_SECRET,
      ROLEBOOK_TOKEN_SECRET: 'a token secret for tests, and a long one',
      ...env,
      ROLEBOOK_DATA_DIR: env.ROLEBOOK_DATA_DIR ?? temporaryFolder(),
    };
  }

  get dataDir() {
    return this.env.ROLEBOOK_DATA_DIR!;
  }

  /** What a client command needs to talk to this instance. */
  get clientEnv(): Env {
    return { ROLEBOOK_URL: this.url, ROLEBOOK_CLIENT_ID: 'admin', ROLEBOOK_CLIENT_SECRET: ADMIN_SECRET };
  }

  /** The product's own client, as admin. */
  client(company: string) {
    return new RolebookClient({ url: this.url, clientId: 'admin', clientSecret: ADMIN_SECRET, company });
  }

  /** Resolves once it listens, ready or not. `wrapper` is a command that the server is run under. */
  async launch(wrapper: string[] = []) {
    const started = (this.process = new Running([...wrapper, process.execPath, this.executable, 'serve'], this.env));
    const url = await eventually(() => {
      const found = /listening on (\S+)/.exec(started.stdout)?.[1];
      if (!found && started.isRunning) throw new Error(`Not listening yet: ${started.stderr}`);
      return found;
    }, 60_000);
    if (!url) throw new Error(`rolebook serve ended: ${started.stderr}`);

    this.url = url;
    const secret = this.env.ROLEBOOK_ADMIN_SECRET;
    this.api = secret ? await new Api(url).logIn('admin', secret) : new Api(url);
    return this;
  }

  async start(wrapper: string[] = []) {
    await this.launch(wrapper);
    await this.untilReady();
    return this;
  }

  untilReady(timeoutMs = 60_000) {
    return eventually(() => this.api.ok('GET', '/health/ready'), timeoutMs);
  }

  stop() {
    return this.process.signal('SIGTERM');
  }

  kill() {
    return this.process.signal('SIGKILL');
  }
}

export const startInstance = (env: Env = {}) => new Instance(env).start();
