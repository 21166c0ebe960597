import { ApiError } from '#contract';
import { fieldsOf, type Query } from '#rambase';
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

const CHOOSING = ['$filter', '$orderby', '$skip', '$pageKey'];

/** RamBase's clients may send these, and Rolebook has nothing to show for them. */
const RAMBASES = ['$showDomainValues', '$showCustomFields'];

/** A write that passed over one of these in its query would do more than its caller meant. */
const BODY_OPTIONS = ['dryRun', 'stage', 'keepNewer', 'prune', 'force', 'reviewedAt'];

const KNOWN = new Set([...OURS, ...RAMBASES].map((name) => name.toLowerCase()));

/** A mistyped `$filter`, or an `asOf` that is not honoured, would give an answer that looks right and is not. */
export function assertKnownParameters(
  query: Query,
  { takesAsOf, input, needs, withholdsPeople, paged, canBeFollowed }: OperationSpec,
): void {
  for (const [name] of query.entries) {
    const isUnknown = name.trimStart().startsWith('$') && !KNOWN.has(name.toLowerCase());
    if (isUnknown) throw new ApiError('parameterUnknown', [name, OURS.join(', ')]);
  }
  // A list without paging passes these over, as released programs expect. But a file must not look filtered when it is not.
  const isPlainCsv = !paged && !canBeFollowed && query.text('$format')?.toLowerCase() === 'csv';
  const unused = isPlainCsv && CHOOSING.find((name) => query.text(name));
  if (unused)
    throw new ApiError('parameterUnknown', [unused, OURS.filter((one) => !CHOOSING.includes(one)).join(', ')]);
  if (!takesAsOf && query.text('asOf')) throw new ApiError('asOfUnsupported');

  // A script that meant one user's assignments must not get everybody's. Other lists pass these over, as released programs expect.
  const isOfPeople = needs?.includes('access:read') || withholdsPeople;
  const fields = paged && isOfPeople ? Object.keys(paged.fields) : [];
  const field = fields.find((name) => query.raw(name) !== undefined);
  if (field) throw new ApiError('fieldAsParameter', [field]);

  const misplaced = input && BODY_OPTIONS.find((name) => query.text(name) !== undefined);
  if (misplaced) throw new ApiError('fieldInQuery', [misplaced, [...fieldsOf(input.dto).keys()].join(', ')]);
}
