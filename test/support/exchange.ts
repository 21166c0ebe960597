import { request, type OutgoingHttpHeaders } from 'node:http';
import type { Api } from './api.js';

export const MIB = 2 ** 20;

export interface Outcome {
  status: number;
  errorId?: number;
  bytes: number;
  /** Its start, if it is long. */
  text: string;
}

/** An answer may be larger than a string can be, so it is counted as it comes. */
export function exchange(api: Api, method: string, path: string, body?: unknown, extra: OutgoingHttpHeaders = {}) {
  const company = api.company ? `${path.includes('?') ? '&' : '?'}$db=${api.company}` : '';
  const headers = { authorization: `Bearer ${api.token}`, ...extra };
  return new Promise<Outcome>((resolve, reject) => {
    const sent = request(
      api.url + path + company,
      { method, headers, agent: false, maxHeaderSize: MIB },
      (response) => {
        let [bytes, text] = [0, ''];
        response.on('data', (chunk: Buffer) => {
          if (bytes < MIB) text += chunk.toString();
          bytes += chunk.length;
        });
        response.on('error', reject).on('end', () => {
          const status = response.statusCode!;
          // JSON and XML link to it, and a page names it.
          const errorId =
            status >= 400 ? Number(/(?:error-messages\/|Error )(\d+)/.exec(text)?.[1]) || undefined : undefined;
          resolve({ status, errorId, bytes, text });
        });
      },
    );
    const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    sent.on('error', reject).end(isRaw ? body : JSON.stringify(body));
  });
}
