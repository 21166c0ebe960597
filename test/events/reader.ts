import { once } from 'node:events';
import { get } from 'node:http';

export const sequences = (events) => events.map(({ sequence }) => Number(sequence));

/** Opens the live feed, and takes nothing from it until `listen` is called. */
export async function follow(api, headers = {}, query = '') {
  const login = api.token && { authorization: `Bearer ${api.token}` };
  const options = { headers: { ...login, accept: 'text/event-stream', ...headers } };
  const url = `${api.url}/system/events?$db=${api.company ?? 'DEV'}${query && `&${query}`}`;
  const [response] = await once(get(url, options), 'response');
  let text = '';
  return {
    response,
    closed: new Promise((resolve) => response.on('close', resolve).on('error', resolve)),
    listen: () => response.setEncoding('utf8').on('data', (chunk) => (text += chunk)),
    text: () => text,
    lastEventId: () => [...text.matchAll(/^id: (\S+)\n/gm)].at(-1)?.[1],
    frames: () =>
      [...text.matchAll(/^id: (\S+)\ndata: ([^\n]*)\n\n/gm)].map(([, id, data]) => ({ id, event: JSON.parse(data) })),
  };
}
