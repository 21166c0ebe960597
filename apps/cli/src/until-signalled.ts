/** Resolves at the first SIGTERM or Ctrl-C. Later ones are ignored, since npm passes on what the terminal has sent too. */
export function untilSignalled(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve());
  });
}
