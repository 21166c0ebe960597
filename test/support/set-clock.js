// Loaded into a server with --import. Its clock then stands at the time in a file, until a test writes another there.
// With `runs`, the file holds how far the clock is from the true time.
import { readFileSync } from 'node:fs';

const query = new URL(import.meta.url).searchParams;
const [file, runs] = [query.get('file'), query.has('runs')];

globalThis.Date = class extends Date {
  static now() {
    return Number(readFileSync(file, 'utf8')) + (runs ? super.now() : 0);
  }

  constructor(...given) {
    super(...(given.length > 0 ? given : [Date.now()]));
  }
};
