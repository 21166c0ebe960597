import { spawn, type ChildProcess } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LATE_OPTIMIZER } from './late-optimizer.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const executableIn = (build: string) => join(build, 'dist/apps/cli/src/main.js');
export const EXECUTABLE = executableIn(ROOT);

export type Env = Record<string, string | undefined>;

// The tests' servers are on this machine, where a developer's proxy cannot reach them.
process.env.no_proxy = `127.0.0.1,localhost,::1,${process.env.no_proxy ?? process.env.NO_PROXY ?? ''}`;

const running = new Set<Running>();
const folders: string[] = [];

export function temporaryFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'rolebook-test-')));
  return folders.at(-1)!;
}

export function copyOfFolder(folder: string) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** A folder with the build in it, for a test to alter. */
export function copyOfBuild() {
  const copy = temporaryFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  return copy;
}

/** Ends every process and removes every folder that was made through this file. */
export async function cleanUp() {
  await Promise.all([...running].map((started) => started.signal('SIGKILL')));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** Enough to see why something failed, while a long run's request log does not pile up. */
const KEPT_CHARACTERS = 4_000_000;

export class Running {
  stdout = '';
  stderr = '';
  readonly child: ChildProcess;
  readonly exited: Promise<number | null>;

  /** The developer's own Rolebook settings are left out of the environment. */
  constructor(command: string[], env: Env = {}, cwd = ROOT) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(ROLEBOOK_|PORT$|HOST$|NODE_ENV$)/.test(name));
    const [program, ...args] = command.flatMap((part) =>
      part === process.execPath ? [part, ...LATE_OPTIMIZER] : part,
    );
    this.child = spawn(program, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
    this.child.stdout!.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr!.setEncoding('utf8').on('data', (text) => {
      this.stderr =
        (this.stderr.length > KEPT_CHARACTERS ? this.stderr.slice(-KEPT_CHARACTERS / 2) : this.stderr) + text;
    });
    this.exited = new Promise((resolve) => this.child.on('close', resolve));
    running.add(this);
    void this.exited.then(() => running.delete(this));
  }

  get isRunning() {
    return running.has(this);
  }

  /** Sends a signal that ends the process, and gives its exit code. */
  signal(name: NodeJS.Signals) {
    this.child.kill(name);
    return this.exited;
  }

  async finished() {
    return { code: await this.exited, stdout: this.stdout, stderr: this.stderr };
  }
}

export const startCli = (args: string[], env: Env = {}) => new Running([process.execPath, EXECUTABLE, ...args], env);

export const runCli = (args: string[], env: Env = {}) => startCli(args, env).finished();
