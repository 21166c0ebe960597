import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { withLock } from './lock.js';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const CACHE = fileURLToPath(new URL('../../../.cache/kafka', import.meta.url));

/** The broker's class path. Maven fetches the jars on first use, and again when the pom changes. */
export async function kafkaClassPath(): Promise<string> {
  const jars = join(CACHE, createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 12));
  if (!existsSync(jars)) {
    mkdirSync(CACHE, { recursive: true });
    await withLock(`${jars}.lock`, async () => {
      if (!existsSync(jars)) await download(jars);
    });
  }
  return join(jars, '*');
}

async function download(jars: string): Promise<void> {
  // Renamed when complete, so that an interrupted download is never taken for a finished one.
  const partial = mkdtempSync(`${jars}.partial-`);
  const args = ['--batch-mode', '--quiet', '--file', POM, 'dependency:copy-dependencies'];
  try {
    await promisify(execFile)('mvn', [...args, `-DoutputDirectory=${partial}`]);
    renameSync(partial, jars);
  } catch (cause) {
    const mavenOutput = (cause as { stdout?: string }).stdout ?? '';
    if (!existsSync(jars)) throw new Error(`Maven could not fetch Kafka.\n${mavenOutput}`, { cause });
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}
