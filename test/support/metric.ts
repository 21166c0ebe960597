import type { Api } from './api.js';

/** One sample of `/metrics`, named with its labels. */
export async function metric(api: Api, sample: string) {
  const line = (await api.get('/metrics')).text.split('\n').find((text) => text.startsWith(`${sample} `));
  return line === undefined ? undefined : Number(line.slice(sample.length));
}

export const residentBytes = async (api: Api) => (await metric(api, 'process_resident_memory_bytes'))!;
