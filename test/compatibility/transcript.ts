import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../support/api.js';
import { Instance } from '../support/instance.js';
import { Running, temporaryFolder, type Env } from '../support/processes.js';

const HEADERS = [
  'content-type',
  'location',
  'etag',
  'rolebook-position',
  'cache-control',
  'allow',
  'www-authenticate',
  'retry-after',
];

export interface Turn {
  asked: string;
  answer: unknown;
}

export const readTurns = (path: string): Turn[] =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Talks to the build in a folder, and writes down what it is told. */
export class Transcript {
  readonly turns: Turn[] = [];
  readonly manifest;
  private readonly standIns = new Map<string, string>();

  constructor(readonly build: string) {
    this.manifest = JSON.parse(readFileSync(join(build, 'package.json'), 'utf8'));
  }

  private get executable() {
    return join(this.build, this.manifest.bin.rolebook);
  }

  async serve(env: Env) {
    const instance = await new Instance(env, this.executable).start();
    this.hide(instance.url, 'http://rolebook.invalid');
    return instance;
  }

  folder() {
    return this.hide(temporaryFolder(), 'FOLDER');
  }

  /** For what differs from run to run and means nothing. */
  hide(text: string, standIn: string) {
    this.standIns.set(text, standIn);
    return text;
  }

  note(asked: string, answer: unknown) {
    let line = JSON.stringify({ asked, answer });
    for (const [text, standIn] of this.standIns) line = line.replaceAll(text, standIn);
    this.turns.push(JSON.parse(line));
  }

  async http(api: Api, method: string, path: string, body?: unknown, headers?: Record<string, string>) {
    const reply = await api.send(method, path, body, headers);
    if (reply.body?.access_token) this.hide(reply.body.access_token, 'TOKEN');

    const sent = [headers, body].map((part) => (typeof part === 'object' ? JSON.stringify(part) : part));
    this.note([method, path, api.company, ...sent].filter(Boolean).join(' '), {
      status: reply.status,
      headers: Object.fromEntries([...reply.headers].filter(([name]) => HEADERS.includes(name))),
      body: reply.body ?? reply.text,
    });
    return reply;
  }

  run(args: string[], env: Env = {}) {
    return new Running([process.execPath, this.executable, ...args], env).finished();
  }

  /** The exit code and what a program reads. The text for people may be worded anew. */
  async command(line: string, env: Env) {
    const { code, stdout } = await this.run([...line.split(' '), '--json'], env);
    const json = stdout ? JSON.parse(stdout) : null;
    this.note(`rolebook ${line} --json`, { code, json });
    return json;
  }
}
