import { readSettings, serve, type Server, type Settings } from '#api';
import { createLogger, type Environment } from '#runtime';

/** The API and the console together. This file is slow to load, so commands import it only when they run. */
export async function startService(environment: Environment): Promise<{ server: Server; settings: Settings }> {
  const settings = readSettings(environment);
  return { server: await serve(settings, createLogger(environment), [import.meta.resolve('#console')]), settings };
}
