import type { Api } from '../../support/api.js';

/** Where load goes, and the text of each request. */
export interface Endpoint {
  url: string;
  request(index: number): string;
}

export function getting(api: Api, pathOf: (index: number) => string): Endpoint {
  const headers = headersFor(api);
  return { url: api.url, request: (index) => `GET ${pathOf(index)} HTTP/1.1\r\n${headers}\r\n` };
}

export function posting(api: Api, path: string, bodyOf: (index: number) => object): Endpoint {
  const head = `POST ${path} HTTP/1.1\r\n${headersFor(api)}Content-Type: application/json\r\n`;
  return {
    url: api.url,
    request(index) {
      const body = JSON.stringify(bodyOf(index));
      return `${head}Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
    },
  };
}

const headersFor = ({ url, token }: Api) =>
  `Host: ${new URL(url).host}\r\n${token ? `Authorization: Bearer ${token}\r\n` : ''}`;
