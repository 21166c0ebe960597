// How the stand-in can tell each step of a large change from all other appends.
import type { FaultOptions } from '../../support/eventstore/appends.js';
import type { ProposedEvent } from '../../support/eventstore/store.js';

const isContinued = (event: ProposedEvent | undefined): boolean =>
  !!event && 'continued' in JSON.parse(event.metadata.toString());

export const PUTTING_ASIDE: FaultOptions = { stream: /^rolebook_aside-/, only: ([{ type }]) => type === 'ChangePart' };

export const DECIDING_APPEND: FaultOptions = {
  stream: /^rolebook-/,
  only: (events, previous) => isContinued(events.at(-1)) && !isContinued(previous),
};

export const LATER_APPEND: FaultOptions = { stream: /^rolebook-/, only: (_, previous) => isContinued(previous) };

/** The entry that says so, and the metadata that hides what came before it. */
export const CLEARING: FaultOptions = { stream: /rolebook_aside-/, only: ([{ type }]) => type !== 'ChangePart' };
