import type { EventData } from '#catalog';
import { LogError } from '../log-error.js';
import { BY_OPERATOR, SCHEMA_VERSION } from '../recorded-event.js';
import type { Aside } from './aside.js';
import { continuedBy, isOwn, type OwnEntry } from './entries.js';
import type { Entry, NodeClient } from './node-client.js';
import type { Registers } from './registers.js';

const MAX_TYPE_LENGTH = 100;

/** An operator's word that what other programs appended, up to this sequence, is to be passed over. */
export interface Skip {
  through: number;
  time: string;
  logId: string;
  /** The large change that was being copied just then. Those entries took the places of some of its events. */
  interrupted?: { changeId: string; changeEnd: number };
}

export interface Skips {
  skips: Skip[];
}

export const foreignTypeOf = ({ type }: Entry): string => type.slice(0, MAX_TYPE_LENGTH).toWellFormed();

/** What other programs have appended to a company's stream. Nothing can take an entry out again, so it gets a substitute. */
export class ForeignEvents {
  constructor(
    private readonly registers: Registers,
    readonly register: string,
    /** Keeps interrupted changes for good. */
    readonly interrupted: Aside,
  ) {}

  /** The entries, with substitutes, up to the first foreign one that nobody has skipped. */
  async replacedIn(node: NodeClient, entries: Entry[]): Promise<OwnEntry[]> {
    if (entries.every(isOwn)) return entries;
    const { value } = await this.registers.readOn<Skips>(node, this.register);
    const replaced: OwnEntry[] = [];
    let displaced: OwnEntry[] = [];
    for (const entry of entries) {
      const skip = value?.skips.find(({ through }) => entry.sequence <= through);
      if (isOwn(entry)) replaced.push(entry);
      else if (!skip) break;
      else if (!skip.interrupted || entry.sequence > skip.interrupted.changeEnd)
        replaced.push(placeholderFor(entry, skip));
      else {
        if (displaced[0]?.sequence !== entry.sequence)
          displaced = await this.displacedFrom(node, skip.interrupted.changeId, entry);
        replaced.push(displaced.shift()!);
      }
    }
    return replaced;
  }

  private async displacedFrom(node: NodeClient, changeId: string, { sequence }: Entry): Promise<OwnEntry[]> {
    const change = await this.interrupted.get(node, changeId);
    if (!change) throw new LogError('streamDeleted', [this.interrupted.stream]);
    // The stream may end at any of them, and the copy must then go on.
    return change.entriesAfter(sequence - 1).map((entry) => continuedBy({ changeId, copier: '' }, entry));
  }
}

/** Names the entry by its revision, as the server's own tools do. */
export const foreignEventError = (stream: string, entry: Entry): LogError =>
  new LogError('foreignEvent', [stream, entry.sequence - 1, foreignTypeOf(entry)]);

function placeholderFor(entry: Entry, { time, logId }: Skip): OwnEntry {
  const { id, sequence } = entry;
  const data: EventData['ForeignEventSkipped'] = { foreignType: foreignTypeOf(entry) };
  const metadata = { ...BY_OPERATOR, schemaVersion: SCHEMA_VERSION, time, logId, changeEnd: sequence };
  return { id, sequence, type: 'ForeignEventSkipped', data, metadata };
}
