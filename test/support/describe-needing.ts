/** `describe` for tests that need an outside tool. Without it they are skipped, except in CI, where they fail. */
export function describeNeeding(missingReason: string | undefined, name: string, body: () => void): void {
  if (missingReason === undefined) {
    describe(name, body);
  } else if (process.env.CI) {
    describe(name, () => {
      it('has the tools it needs', () => {
        throw new Error(missingReason);
      });
    });
  } else {
    // Not console.warn, which jest wraps in a stack trace.
    process.stderr.write(`Skipping "${name}": ${missingReason}\n`);
    describe.skip(name, body);
  }
}
