import type { EventData } from '#catalog';
import { LogError } from '../log-error.js';
import { BY_OPERATOR, SCHEMA_VERSION } from '../recorded-event.js';
import { isOwn, type OwnEntry } from './entries.js';
import type { Entry, NodeClient } from './node-client.js';
import type { Registers } from './registers.js';

const MAX_TYPE_LENGTH = 100;

/** An operator's word that what other programs appended, up to this sequence, is to be passed over. */
export interface Skip {
  through: number;
  time: string;
  logId: string;
  /** The events of a large change whose places those entries took while it was being copied. */
  displaced: OwnEntry[];
}

export const skipRegisterOf = (company: string): string => `skipped-${company}`;

export const foreignTypeOf = ({ type }: Entry): string => type.slice(0, MAX_TYPE_LENGTH).toWellFormed();

/** What other programs have appended to a company's stream. Nothing can take an entry out again, so it gets a substitute. */
export class ForeignEvents {
  constructor(
    private readonly registers: Registers,
    private readonly company: string,
    private readonly stream: string,
  ) {}

  /** The entries, with substitutes, up to the first foreign one that nobody has skipped. */
  async replacedIn(node: NodeClient, entries: Entry[]): Promise<OwnEntry[]> {
    if (entries.every(isOwn)) return entries;
    const { value } = await this.registers.readOn<{ skips: Skip[] }>(node, skipRegisterOf(this.company));
    const replaced = entries.map((entry) => (isOwn(entry) ? entry : substituteFor(entry, value?.skips ?? [])));
    const end = replaced.indexOf(undefined);
    return (end < 0 ? replaced : replaced.slice(0, end)) as OwnEntry[];
  }

  /** Names the entry by its revision, as the server's own tools do. */
  refusalOf(entry: Entry): LogError {
    return new LogError('foreignEvent', [this.stream, entry.sequence - 1, foreignTypeOf(entry)]);
  }
}

function substituteFor(entry: Entry, skips: Skip[]): OwnEntry | undefined {
  const { id, sequence } = entry;
  const skip = skips.find(({ through }) => sequence <= through);
  if (!skip) return undefined;

  const { time, logId, displaced } = skip;
  const data: EventData['ForeignEventSkipped'] = { foreignType: foreignTypeOf(entry) };
  const metadata = { ...BY_OPERATOR, schemaVersion: SCHEMA_VERSION, time, logId, changeEnd: sequence };
  return (
    displaced.find((own) => own.sequence === sequence) ?? { id, sequence, type: 'ForeignEventSkipped', data, metadata }
  );
}
