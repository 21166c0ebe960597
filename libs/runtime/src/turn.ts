/** Node stops reading from a connection only once its answers pile up, so some must be made before all is read. */
const MAX_WAITING = 256;

let waiting: (() => void)[] = [];

function release(): void {
  const released = waiting;
  waiting = [];
  for (const resolve of released) resolve();
}

/** Resolves once the event loop has read all that has arrived, or many are waiting. They go on together, in order. */
export function endOfTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) setImmediate(release);
    else if (waiting.length === MAX_WAITING) release();
  });
}
