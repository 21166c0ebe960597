import { join } from 'node:path';
import { Instance } from '../../support/instance.js';
import { runCli, temporaryFolder } from '../../support/processes.js';

/** A server that can be backed up, and replaced by one that serves the backup. */
export class Installation {
  private instance: Instance;

  constructor(
    companies: string[],
    private readonly executable?: string,
  ) {
    this.instance = new Instance({ ROLEBOOK_COMPANIES: companies.join() }, executable);
  }

  async start() {
    await this.instance.start();
    return this;
  }

  connect(company: string) {
    return { api: this.instance.api.in(company), client: this.instance.client(company) };
  }

  async backUp() {
    const folder = join(temporaryFolder(), 'backup');
    const { code, stderr } = await runCli(['backup', folder], this.instance.env);
    if (code !== 0) throw new Error(`The backup failed: ${stderr}`);
    return folder;
  }

  /** This uses the backup up. */
  async restore(folder: string) {
    await this.stop();
    this.instance = new Instance({ ...this.instance.env, ROLEBOOK_DATA_DIR: folder }, this.executable);
    await this.start();
  }

  stop() {
    return this.instance.kill();
  }
}
