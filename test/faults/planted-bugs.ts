import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOfBuild, executableIn, ROOT } from '../support/processes.js';

interface Patch {
  file: string;
  /** The inserted code goes in front of this, which must occur exactly once. */
  before: string;
  insert: string;
}

/** Bugs that the checker must catch. They exist only in a temporary copy of the build. */
export const BUGS = {
  'answer-before-append': {
    file: 'dist/libs/event-log/src/writer.js',
    before: "if ((await this.append(batch)) === 'conflict')",
    insert: 'for (const [entry, verdict] of verdicts) entry.settle(verdict); await new Promise(setImmediate);',
  },
  'checkpoint-before-send': {
    file: 'dist/libs/relay/src/company-relay.js',
    before: 'await this.publisher.publish(company, events);',
    insert: 'this.acknowledged = checkpointAt(events.at(-1)); await this.save();',
  },
  'last-part-not-aside': {
    file: 'dist/libs/event-log/src/eventstore/aside.js',
    before: "const last = await node.append(stream, 'any'",
    // The writer has it all in memory, so nothing is amiss unless it dies.
    insert: 'if (parts.includes(change.parts.at(-1))) return;',
  },
  'cached-decisions': {
    file: 'dist/libs/read-model/src/decisions/holdings.js',
    before: 'holds(userId',
    // A field hides the method of the same name.
    insert: `holds = (...question) => {
      const [cache, key] = [(this.sql.decisions ??= new Map()), JSON.stringify(question)];
      if (cache.get(key)?.until > Date.now()) return cache.get(key).decision;
      const decision = Holdings.prototype.holds.apply(this, question);
      cache.set(key, { decision, until: Date.now() + 5000 });
      return decision;
    };`,
  },
  'ended-assignment-counts': {
    file: 'dist/libs/read-model/src/access/in-force.js',
    before: 'export const IN_FORCE',
    // The rules, which read that condition by name, still see the assignment as ended.
    insert: "Object.defineProperty(CONDITIONS, 'ended', { enumerable: false });",
  },
  'expiry-by-the-clock-alone': {
    file: 'dist/libs/read-model/src/moments.js',
    before: '`(${alias}.ends !=',
    insert: "'0' ||",
  },
  'check-ignores-min-position': {
    file: 'dist/apps/api/src/decisions/freshness.js',
    before: 'return call.read(',
    insert: 'call.minPosition = 0;',
  },
  'private-part-published': {
    file: 'dist/libs/contract/src/cloud-event.js',
    before: "if ('private' in data)",
    insert: 'if (data.private) return data;',
  },
} satisfies Record<string, Patch>;

export type Bug = keyof typeof BUGS;

/** Gives the executable of the patched copy. */
export function buildWith({ file, before, insert }: Patch): string {
  const parts = readFileSync(join(ROOT, file), 'utf8').split(before);
  if (parts.length !== 2) {
    throw new Error(`The patch no longer applies: ${file} has "${before}" ${parts.length - 1} times.`);
  }

  const copy = copyOfBuild();
  writeFileSync(join(copy, file), parts.join(`${insert}\n${before}`));
  return executableIn(copy);
}
