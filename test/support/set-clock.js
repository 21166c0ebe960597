// Loaded into a server with --import. Its clock then stands at the time in a file, until a test writes another there.
import { readFileSync } from 'node:fs';

const file = new URL(import.meta.url).searchParams.get('file');

globalThis.Date = class extends Date {
  static now() {
    return Number(readFileSync(file, 'utf8'));
  }

  constructor(...given) {
    super(...(given.length > 0 ? given : [Date.now()]));
  }
};
