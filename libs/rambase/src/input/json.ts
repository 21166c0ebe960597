import { WireError } from '../wire-error.js';
import { MAX_DEPTH } from './tree.js';

export function parseJson(text: string): unknown {
  try {
    checkStructure(text);
    return JSON.parse(text);
  } catch (error) {
    throw error instanceof SyntaxError ? new WireError('bodySyntax', ['JSON', error.message]) : error;
  }
}

/** JSON.parse knows no limit on depth, and of two fields with one name it would quietly keep the last. */
function checkStructure(text: string): void {
  const open: Set<string>[] = [];
  let lastString = '""';

  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const start = at;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
      lastString = text.slice(start, at + 1);
    } else if (character === '{' || character === '[') {
      if (open.push(new Set()) > MAX_DEPTH) throw new WireError('tooDeep', [MAX_DEPTH]);
    } else if (character === '}' || character === ']') {
      open.pop();
    } else if (character === ':' && lastString) {
      const name = lastString.includes('\\') ? (JSON.parse(lastString) as string) : lastString.slice(1, -1);
      if (open.at(-1)?.has(name)) throw new WireError('parameterRepeated', [name]);
      open.at(-1)?.add(name);
      lastString = '';
    }
  }
}
