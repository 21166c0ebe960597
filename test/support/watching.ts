import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from './api.js';

const PROBES = ['/health/live', '/system/role-templates/100000', '/system/role-templates?$orderby=Name'];

export interface Watched {
  seconds: number;
  longestMs: number;
  /** Each position that a read showed, and each refusal as its status and id. */
  seen: string[];
}

/** Keeps reading for as long as the work takes. The company must have a first template. */
export async function watching(api: Api, work: () => Promise<unknown>): Promise<Watched> {
  const seen = new Set<string>();
  let [longestMs, isOver] = [0, false];
  const probes = PROBES.map(async (path) => {
    while (!isOver) {
      const asked = performance.now();
      const { status, errorId, position } = await api.get(path);
      longestMs = Math.max(longestMs, performance.now() - asked);
      if (status !== 200) seen.add(`${status} ${errorId}`);
      else if (!Number.isNaN(position)) seen.add(`${position}`);
      await sleep(10);
    }
  });

  const began = performance.now();
  await Promise.all([work().finally(() => (isOver = true)), ...probes]);
  return { seconds: (performance.now() - began) / 1000, longestMs, seen: [...seen] };
}
