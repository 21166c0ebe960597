import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

export interface TopicMessage {
  key: string;
  headers: Record<string, string>;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a test reaches into whatever JSON was published
  value: any;
}

const TIMEOUT_MS = 50_000;
const ATTEMPTS = 25;

const SETTINGS = [
  'allow.auto.create.topics=false',
  // The end of the topic shows only when a fetch comes back empty.
  'fetch.wait.max.ms=10',
  // A full queue would pause fetching for a second.
  'queued.min.messages=1000000',
  'queued.max.messages.kbytes=524288',
];

/** Everything now in the topic, read by kcat: a client that shares no code with the one that wrote it. */
export async function readTopic(brokers: string, topic: string): Promise<TopicMessage[]> {
  for (let attempt = 1; ; attempt++) {
    const { lines, failure } = await consume(brokers, topic);
    if (failure === undefined) return lines.map(parseMessage);
    if (failure.includes('Unknown topic')) return [];

    // A partition has no leader for a moment after its creation or the broker's restart.
    if (!/leader/i.test(failure) || attempt === ATTEMPTS) throw new Error(`kcat could not read ${topic}: ${failure}`);
    await sleep(200);
  }
}

async function consume(brokers: string, topic: string): Promise<{ lines: string[]; failure?: string }> {
  const args = ['-C', '-b', brokers, '-t', topic, '-o', 'beginning', '-e', '-q', '-J'];
  const kcat = spawn('kcat', [...args, ...SETTINGS.flatMap((setting) => ['-X', setting])], {
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIMEOUT_MS,
    // On SIGTERM kcat exits with 0, and part of the topic would pass for all of it.
    killSignal: 'SIGKILL',
  });

  const lines: string[] = [];
  let complaints = '';
  createInterface({ input: kcat.stdout }).on('line', (line) => lines.push(line));
  kcat.stderr.on('data', (chunk) => (complaints += chunk));

  const [exitCode, signal] = await once(kcat, 'close');
  return exitCode === 0 ? { lines } : { lines, failure: complaints || `ended by ${signal ?? exitCode}` };
}

function parseMessage(line: string): TopicMessage {
  // kcat lists headers flat: name, value, name, value.
  const { key, payload, headers: flat = [] } = JSON.parse(line);
  const headers: Record<string, string> = {};
  for (let index = 0; index < flat.length; index += 2) headers[flat[index]] = flat[index + 1];
  return { key, headers, value: JSON.parse(payload) };
}

/** Writes each line as a message, past the service. */
export function writeToTopic(brokers: string, topic: string, key: string, lines: string, ...flags: string[]): void {
  execFileSync('kcat', ['-P', '-b', brokers, '-t', topic, '-k', key, ...flags], { input: lines });
}
