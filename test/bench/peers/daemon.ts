import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../../support/eventually.js';
import { temporaryFolder } from '../../support/processes.js';

const START_MS = 300_000;

export interface Daemon {
  stop(): Promise<void>;
}

/** A server that must be asked to stop, since SIGKILL would leave its children running. Ready once `probe` passes. */
export async function startDaemon(
  [command, ...args]: string[],
  options: SpawnOptions & { killSignal: NodeJS.Signals },
  probe: () => Promise<unknown>,
): Promise<Daemon> {
  const logFile = join(temporaryFolder(), 'server.log');
  const log = openSync(logFile, 'w');
  const server = spawn(command, args, { ...options, stdio: ['ignore', log, log] });
  closeSync(log);
  await once(server, 'spawn');

  const exited = once(server, 'exit');
  const hasEnded = () => server.exitCode !== null || server.signalCode !== null;
  const stop = async () => {
    server.kill(options.killSignal);
    await exited;
  };
  process.once('exit', stop);

  const cause = await eventually(() => hasEnded() || probe(), START_MS).then(
    () => undefined,
    (error: Error) => error,
  );
  if (!cause && !hasEnded()) return { stop };
  await stop();
  throw new Error(`${command} did not start. Its log ends:\n${readFileSync(logFile, 'utf8').slice(-2000)}`, { cause });
}
