import { SaxesParser } from 'saxes';
import type { Api, Reply } from './api.js';

export const queryOf = (parameters: Record<string, string | number>) =>
  `?${Object.entries(parameters)
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join('&')}`;

export const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);

export const linksIn = (json: string) => [...json.matchAll(/(?:Link|Page)":"([^"]*)"/g)].map(([, link]) => link);

export const positionOf = async (api: Api) => (await api.get('/system/role-templates')).position;

/** Holds the whole error shape, so every refusal in these tests checks it. */
export function expectRefusal(reply: Reply, status: number, errorMessageId: number, message: string | RegExp = /./) {
  expect(reply.body).toEqual({
    httpStatusCode: status,
    httpStatusDescription: expect.any(String),
    message: expect.stringMatching(typeof message === 'string' ? message.replace(/[^\w ]/g, '\\$&') : message),
    translatedMessage: expect.any(String),
    errorMessage: {
      errorMessageId,
      errorMessageLink: expect.stringContaining(`/system/error-messages/${errorMessageId}`),
    },
    parameters: expect.any(Array),
    stackTrace: null,
    innerErrors: expect.any(Array),
  });
  expect(reply.status).toBe(status);
}

/** Each innermost element as `Path/To/It=text`, in order. It throws on XML that is not well-formed. */
export function xmlLeaves(xml: string) {
  const leaves: string[] = [];
  const path: string[] = [];
  let text: string | undefined;

  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => {
    path.push(name);
    text = '';
  });
  parser.on('text', (more) => {
    if (text !== undefined) text += more;
  });
  parser.on('closetag', () => {
    if (text !== undefined) leaves.push(`${path.join('/')}=${text}`);
    path.pop();
    text = undefined;
  });
  parser.write(xml).close();
  return leaves;
}

/** What a browser would show of a page. */
export const htmlText = (html: string) =>
  html
    .replace(/<[^>]*>/g, '')
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replaceAll('&quot;', '"')
    .replaceAll('&amp;', '&');
