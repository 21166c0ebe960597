import { ApiError } from '#contract';
import type { Query } from '#rambase';
import type { OperationSpec } from './operation.js';

const OURS = [
  ...[
    '$access_token',
    '$db',
    '$format',
    '$lang',
    '$select',
    '$expand',
    '$showDomainDescriptions',
    '$useMinimumVersion',
  ],
  ...['$filter', '$orderby', '$top', '$skip', '$pageKey', '$inlinecount'],
];

/** RamBase's clients may send these, and Rolebook has nothing to show for them. */
const RAMBASES = ['$showDomainValues', '$showCustomFields'];

const KNOWN = new Set([...OURS, ...RAMBASES].map((name) => name.toLowerCase()));

/** A mistyped `$filter`, or an `asOf` that is not honoured, would give an answer that looks right and is not. */
export function assertKnownParameters(query: Query, { takesAsOf }: OperationSpec): void {
  for (const [name] of query.entries) {
    const isUnknown = name.trimStart().startsWith('$') && !KNOWN.has(name.toLowerCase());
    if (isUnknown) throw new ApiError('parameterUnknown', [name, OURS.join(', ')]);
  }
  if (!takesAsOf && query.text('asOf')) throw new ApiError('asOfUnsupported');
}
