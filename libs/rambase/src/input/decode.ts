import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { WireError } from '../wire-error.js';

// UTF-32LE comes before UTF-16LE, whose mark it begins with.
const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** The body's text. Nothing is guessed: bytes that do not fit their encoding are refused. */
export function decodeBody(bytes: Buffer, contentType = ''): string {
  return decodeAs(bytes, evidentEncoding(bytes) ?? declaredEncoding(bytes, contentType) ?? 'UTF-8');
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === 'UTF-8') {
    if (!isUtf8(bytes)) throw new WireError('undecodable', [encoding]);
    return bytes.toString();
  }

  if (!iconv.encodingExists(encoding) || /^(base64|hex|binary)$/i.test(encoding)) {
    throw new WireError('unknownCharset', [encoding]);
  }
  const text = iconv.decode(bytes, encoding, { stripBOM: false });
  const isFaithful = encoding.startsWith('UTF-')
    ? text.isWellFormed() && iconv.encode(text, encoding, { addBOM: false }).equals(bytes)
    : !text.includes('\uFFFD');
  if (!isFaithful) throw new WireError('undecodable', [encoding]);
  return text;
}

/** JSON, XML and a header of CSV begin with an ASCII character, so its zero bytes give away a wide encoding that has no mark. */
export function evidentEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];

  if (start.startsWith('000000')) return 'UTF-32BE';
  if (start.startsWith('000000', 2)) return 'UTF-32LE';
  if (bytes[0] === 0) return 'UTF-16BE';
  return bytes[1] === 0 ? 'UTF-16LE' : undefined;
}

function declaredEncoding(bytes: Buffer, contentType: string): string | undefined {
  const inHeader = /;\s*charset\s*=\s*["']?([^\s;,"']+)/i.exec(contentType)?.[1];
  const inXml = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(bytes.toString('latin1', 0, 200))?.[1];

  // These bytes are known not to be wide, whatever a .NET StringWriter has declared for them.
  const isUnicode = (name: string): boolean => /^(utf|ucs|unicode)/i.test(name);
  if (inHeader && isUnicode(inHeader) && isUtf8(bytes)) return undefined;
  return [inHeader, inXml].find((name) => name && !isUnicode(name));
}
