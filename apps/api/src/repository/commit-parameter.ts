import type { ApiQueryOptions } from '@nestjs/swagger';
import { wholeNumber } from '#rambase';
import type { Call } from '../http/call.js';

export const COMMIT_ID_QUERY: ApiQueryOptions = {
  name: 'commitId',
  required: false,
  description: 'Default: the newest',
  schema: { type: 'integer', minimum: 1 },
};

/** An empty one is refused: a script's unset variable must not stand for the newest commit instead of the reviewed one. */
export function commitIdIn({ request }: Call): number | undefined {
  const given = request.query.raw('commitId');
  return given === undefined ? undefined : wholeNumber('commitId', given);
}
