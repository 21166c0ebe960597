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
    const displaced = new Map<number, OwnEntry>();
    for (const entry of entries) {
      const skip = value?.skips.find(({ through }) => entry.sequence <= through);
      if (isOwn(entry)) replaced.push(entry);
      else if (skip) replaced.push(await this.substituteFor(node, entry, skip, displaced));
      else break;
    }
    return replaced;
  }

  /** `displaced` keeps the events that were unpacked for an earlier entry. */
  private async substituteFor(
    node: NodeClient,
    entry: Entry,
    skip: Skip,
    displaced: Map<number, OwnEntry>,
  ): Promise<OwnEntry> {
    const { sequence } = entry;
    if (!skip.interrupted || sequence > skip.interrupted.changeEnd) return placeholderFor(entry, skip);

    const { changeId } = skip.interrupted;
    if (!displaced.has(sequence)) {
      const change = (await this.interrupted.get(node, changeId)) ?? (await this.interrupted.refuseAsLost(node));
      for (const own of change.entriesAfter(sequence - 1)) displaced.set(own.sequence, own);
    }
    // The stream may end here, and the copy must then go on.
    return continuedBy({ changeId, copier: '' }, displaced.get(sequence)!);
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
