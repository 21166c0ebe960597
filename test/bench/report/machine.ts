import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { temporaryFolder } from '../../support/processes.js';
import { formatted, withSpread } from './figure.js';

export function describeMachine(): string[] {
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model}, ${formatted(totalmem() / 2 ** 30)} GiB, ${type()}`,
    `Node ${process.versions.node}`,
    `a 4 KiB append and fsync: ${withSpread(fsyncMilliseconds(), 'ms')}`,
    `load average at the start: ${formatted(loadavg()[0])}`,
  ];
}

/** On the disk that holds every peer's data. */
function fsyncMilliseconds(): number[] {
  const file = openSync(join(temporaryFolder(), 'fsync'), 'a');
  const page = Buffer.alloc(4096, 1);
  const times = Array.from({ length: 200 }, () => {
    const began = performance.now();
    writeSync(file, page);
    fsyncSync(file);
    return performance.now() - began;
  });
  closeSync(file);
  return times;
}
