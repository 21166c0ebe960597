import { setImmediate } from 'node:timers/promises';

let ending: Promise<void> | undefined;

/** Resolves once the event loop has read all that has arrived. All who wait for it then go on together. */
export const endOfTurn = (): Promise<void> => (ending ??= setImmediate().then(() => (ending = undefined)));
