import { assertMemoryFor } from '#runtime';
import { WireError } from '../wire-error.js';
import { MAX_DEPTH } from './tree.js';

/** About the bytes that each takes in all the copies from here to the checked DTO. `[{},{}…` grows seventyfold. */
const BYTES = { groupOrList: 220, item: 50, newName: 400 };
const CHECK_BYTES = 8 * 2 ** 20;

export function parseJson(text: string): unknown {
  try {
    checkStructure(text);
    return JSON.parse(text);
  } catch (error) {
    throw error instanceof SyntaxError ? new WireError('bodySyntax', ['JSON', error.message]) : error;
  }
}

/** JSON.parse knows no limit on depth or on memory, and of two fields with one name it would quietly keep the last. */
function checkStructure(text: string): void {
  const open: Set<string>[] = [];
  const names = new Set<string>();
  let lastString = '""';
  let [bytes, checkedBytes] = [0, 0];

  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const start = at;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
      lastString = text.slice(start, at + 1);
    } else if (character === '{' || character === '[') {
      if (open.push(new Set()) > MAX_DEPTH) throw new WireError('tooDeep', [MAX_DEPTH]);
      bytes += BYTES.groupOrList;
    } else if (character === ',') {
      bytes += BYTES.item;
    } else if (character === '}' || character === ']') {
      open.pop();
    } else if (character === ':' && lastString) {
      const name = lastString.includes('\\') ? (JSON.parse(lastString) as string) : lastString.slice(1, -1);
      if (open.at(-1)?.has(name)) throw new WireError('parameterRepeated', [name]);
      open.at(-1)?.add(name);
      if (!names.has(name)) bytes += BYTES.newName;
      names.add(name);
      lastString = '';
    }
    if (bytes > checkedBytes + CHECK_BYTES) assertMemoryFor((checkedBytes = bytes));
  }
}
