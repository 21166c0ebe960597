// Made the recordings in test/fixtures/v1, from a built checkout of commit 8679d53. It writes to a new folder only.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cleanUp } from '../../support/processes.js';
import { Transcript, type Turn } from '../transcript.js';
import { converseWith } from './conversation.js';
import { COMPANIES, readThreeCompanies, workInThreeCompanies } from './three-companies.js';

if (process.argv.length !== 4) throw new Error('Name the folder of a built release, and a new folder to record in.');
const [build, output] = process.argv.slice(2).map((path) => resolve(path));

const save = (name: string, turns: Turn[]) =>
  writeFileSync(join(output, name), turns.map((turn) => `${JSON.stringify(turn)}\n`).join(''));

try {
  mkdirSync(output);
  save('conversation.jsonl', await converseWith(build));

  const transcript = new Transcript(build);
  const instance = await transcript.serve({ ROLEBOOK_COMPANIES: COMPANIES.join() });
  await workInThreeCompanies(transcript, instance);
  await readThreeCompanies(transcript, instance);
  await instance.stop();
  save('three-companies.jsonl', transcript.turns);

  const filter = (path: string) => !/(address|-wal|-shm)$/.test(path);
  cpSync(instance.dataDir, join(output, 'three-companies'), { recursive: true, filter });
} finally {
  await cleanUp();
}
