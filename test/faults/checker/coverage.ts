import type { Evidence } from '../evidence.js';
import type { WriteKind } from '../history.js';
import { Clocks } from './clocks.js';
import { Replay } from './replay.js';
import { Revocations } from './revocations.js';

/** From an acknowledgement's arrival to the sending of the check, so a slow service does not use it up. */
const CLOSELY_MS = 100;

export interface CloseCheck {
  revokedBy: WriteKind;
  where: 'the same instance' | 'another instance';
}

/** The answered checks that closely follow the revocation of what they ask for, where an allow would be a violation. */
export function closeChecks({ companies, writes, checks }: Evidence): CloseCheck[] {
  return companies.flatMap(({ company, log }) => {
    const revocations = new Revocations(writes, new Replay(log));
    const answered = checks.filter((check) => check.company === company && check.outcome === 'done');

    return answered.flatMap((check): CloseCheck[] => {
      const write = revocations.bindingOn(check)?.write;
      const acknowledgement = write?.attempts.find(({ outcome }) => outcome === 'done');
      const delay = check.sentAt - (acknowledgement?.endedAt ?? Infinity);
      if (delay < 0 || delay > CLOSELY_MS) return [];
      const where = acknowledgement!.instance === check.instance ? 'the same instance' : 'another instance';
      return [{ revokedBy: write!.kind, where }];
    });
  });
}

/** The answered checks that only an assignment's end stands against. */
export function checksAfterExpiry({ companies, checks, clocks: spans, endedAt }: Evidence): number {
  return companies.flatMap(({ company, log }) => {
    const [{ access }, clocks] = [new Replay(log), new Clocks(log, spans, endedAt)];
    return checks.filter((check) => {
      if (check.company !== company || check.outcome !== 'done') return false;
      const hasAnEnd = access.allows(check, check.position!, ({ end }) => end < Infinity);
      return hasAnEnd && !access.allows(check, check.position!, clocks.timelyFor(check).possibly);
    });
  }).length;
}
