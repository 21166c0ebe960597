import { getBOMEncoding, labelToName, TextDecoder } from '@exodus/bytes/encoding.js';
import { WireError } from '../wire-error.js';

/** The Encoding Standard takes these for windows-1252, which would garble UTF-8 that is sent under such a name. */
const ASCII = /^(ascii|us-ascii|ansi_x3\.4-1968)$/i;

/** The encoding that a byte-order mark names, such as `UTF-16LE`. */
export const markedEncoding = (bytes: Buffer): string | null => labelToName(getBOMEncoding(bytes) ?? '');

/** By the byte-order mark, or else the charset. Nothing is guessed: bytes that do not fit are refused. */
export function decodeText(bytes: Buffer, charset = 'UTF-8'): string {
  const encoding = markedEncoding(bytes) ?? labelToName(ASCII.test(charset) ? 'UTF-8' : charset);
  if (!encoding) throw new WireError('unknownCharset', [charset]);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // Unmarked UTF-16 passes for UTF-8, and UTF-32 for UTF-16, with a NUL beside each letter.
    if (!text.slice(0, 2).includes('\0')) return text;
  } catch {
    // The decoder's own words say no more than ours.
  }
  throw new WireError('undecodable', [encoding]);
}

/** A body names its charset in `Content-Type`, or in its XML declaration. */
export function decodeBody(bytes: Buffer, contentType = ''): string {
  const inHeader = /;\s*charset\s*=\s*["']?([^\s;,"']+)/i.exec(contentType)?.[1];
  const inXml = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/i.exec(bytes.toString('latin1', 0, 200))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever a .NET StringWriter has put there.
  return decodeText(bytes, inHeader ?? (/utf|ucs|unicode/i.test(inXml ?? '') ? 'UTF-8' : inXml));
}
