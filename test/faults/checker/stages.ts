// The rules that hold at each stage. They are judged between changes: within one, two objects may swap their names, and
// a duty may go with the template that holds it.
import { changesIn } from './log.js';
import type { Replay } from './replay.js';
import { isAbove, nameOf, referencesOf, stepsIn } from './versions.js';
import type { Violations } from './violation.js';

export function* checkNames({ log }: Replay): Violations {
  const names = new Map<string, string | undefined>();
  const taken = new Set<string | undefined>();
  for (const change of changesIn(log)) {
    const steps = stepsIn(change);
    for (const { object, stage } of steps) taken.delete(names.get(`${stage} ${object}`));
    for (const { object, stage, version } of steps) {
      const name = version ? `${stage} ${nameOf(object, version)}` : undefined;
      if (name && taken.has(name)) yield ['name given twice', `${name}, by event ${change[0].changeEnd}`];
      names.set(`${stage} ${object}`, name);
      taken.add(name);
    }
  }
}

export function* checkUsernames({ log, access }: Replay): Violations {
  for (const { data, sequence } of log) {
    const username = data.private?.username;
    if (username && access.userNamed(username) !== data.subjectUserId)
      yield ['name given twice', `user ${username}, by event ${sequence}`];
  }
}

export function* checkReferences(replay: Replay): Violations {
  const everHeldBy = new Map<string, Set<string>>();
  for (const change of changesIn(replay.log)) {
    const { changeEnd } = change[0];
    for (const { object, stage, version } of stepsIn(change)) {
      for (const held of referencesOf(version)) everHeldBy.set(held, (everHeldBy.get(held) ?? new Set()).add(object));

      for (const holder of everHeldBy.get(object) ?? [object]) {
        const template = replay.versionAt(holder, stage, changeEnd);
        for (const held of referencesOf(template)) {
          const definition = replay.versionAt(held, stage, changeEnd);
          const what = `${held} in the ${stage} ${holder}, at ${changeEnd}`;
          if (!definition) yield ['reference to nothing', what];
          else if (isAbove(definition, template!)) yield ['duty above its template', what];
        }
      }
    }
  }
}
