import { compared, descendsFrom, FIELDS, hasStamps, isOnlyKnownFrom, Refusal, sameValue } from '../../core.js';
import { sameVersion, uneditedImport, valueOf, type AnyVersion, type Catalog, type Lineage } from '../../core.js';
import type { Order, RefusalCode, Stage, Versioned } from '../../core.js';
import type { Entry } from './entries.js';
import type { Match } from './matching.js';

/** What an entry is compared with: the committed version, or an import that waits in the working copy. */
export function targetVersionOf(object: Versioned): { version: AnyVersion | null; lineage: Lineage } {
  const { staged, working, committed: version, lineage } = object;
  return staged && sameVersion(staged.version, working) ? staged : { version, lineage };
}

export interface Verdict {
  /** What only `force` sets aside. */
  conflicts: Refusal[];
  /** The entry brings nothing that the target has not had, so `keepNewer` leaves the object alone. */
  isTargetNewer: boolean;
}

const APPLY: Verdict = { conflicts: [], isTargetNewer: false };

/** May an entry replace what the target has? `reach` has the last commit of each company that the bundle knows of. */
export function judge(match: Match, version: AnyVersion | null, reach: string, stages: Stage[]): Verdict {
  const { entry, object, link } = match;
  if (!object) return APPLY;

  const defaults = defaultsThatChange(entry, object, version, stages);
  if (sameVersion(object.working, version)) return { ...APPLY, conflicts: defaults };

  const verdict =
    link === 'known'
      ? judgeKnown(entry, object, version, reach)
      : link === 'name'
        ? conflict('targetOwnsName', object, false)
        : APPLY;
  return { ...verdict, conflicts: [...verdict.conflicts, ...defaults] };
}

function judgeKnown(entry: Entry, object: Versioned, version: AnyVersion | null, reach: string): Verdict {
  const held = targetVersionOf(object);
  const order = orderOf(entry, held.lineage, reach);
  const isEdited = !sameVersion(object.working, held.version);
  const isAsImported = uneditedImport(object) !== undefined && (!isEdited || order === 'unknown');
  const isUnchanged = sameVersion(version, held.version);

  switch (order) {
    case 'older':
      return conflict(isAsImported ? 'entryOlder' : 'targetDrifted', object, true);
    case 'newer':
      return isEdited ? conflict('targetDrifted', object, isUnchanged) : APPLY;
    case 'diverged':
      return conflict('targetDrifted', object, isUnchanged);
    case 'same':
    case 'unknown': {
      // Lineage cannot tell, so only what an import left may be replaced.
      const isLastImport = object.imported !== null && sameVersion(version, object.imported.version);
      return isAsImported ? APPLY : conflict('targetDrifted', object, isUnchanged || isLastImport);
    }
  }
}

function orderOf({ lineage }: Entry, held: Lineage, reach: string): Order {
  const order = lineage ? compared(lineage, held) : 'unknown';
  // A format 1 bundle tells its own commit, not the earlier one in which an entry last changed.
  return order === 'older' && isOnlyKnownFrom(held, reach) ? 'unknown' : order;
}

function conflict(code: RefusalCode, { type, id, name }: Versioned, isTargetNewer: boolean): Verdict {
  const parameters = code === 'entryOlder' ? [name, id, type] : [name, id];
  return { conflicts: [new Refusal(code, parameters).about(type)], isTargetNewer };
}

/** At any stage that the import reaches, or a draft could hide that a default takes the place of what is in force. */
function defaultsThatChange(
  { leftOut }: Entry,
  object: Versioned,
  version: AnyVersion | null,
  stages: Stage[],
): Refusal[] {
  const { type, id, name } = object;
  if (!version) return [];

  const replaced = stages.flatMap((stage) => object[stage] ?? []);
  const changes = (field: string): boolean =>
    replaced.some((before) => !sameValue(valueOf(before, field), valueOf(version, field)));
  const fields = FIELDS[type]
    .filter(([field]) => leftOut.includes(field) && changes(field))
    .map(([field, { refersTo }]) => refersTo?.inBundle ?? field);
  return fields.length > 0 ? [new Refusal('fieldsLeftOut', [name, id, fields.join(', ')]).about(type)] : [];
}

/**
 * Where lineage cannot tell which version is newer, an export from a company that is behind must not undo a revocation.
 * `reach` has the last commit of each company that the export knows of.
 */
export function regrantConflicts(catalog: Catalog, match: Match, version: AnyVersion | null, reach: string): Refusal[] {
  const { entry, object } = match;
  if (!object || !version || sameVersion(object.working, version)) return [];
  const held = targetVersionOf(object);
  if (!hasStamps(held.lineage) || compared(entry.lineage ?? [], held.lineage) !== 'unknown') return [];
  if (held.lineage.some((vector) => descendsFrom([reach], vector))) return [];

  const earlier = catalog.committedAfter(object, 0).flatMap((committed) => committed.version ?? []);
  const [had, has] = [new Set(earlier.flatMap(grantsOf)), new Set(held.version ? grantsOf(held.version) : [])];
  const givesBack = !held.version || grantsOf(version).some((grant) => had.has(grant) && !has.has(grant));
  return givesBack ? [new Refusal('mayGiveBack', [object.name, object.id]).about(object.type)] : [];
}

/** A template's duties, or a duty's permissions. */
const grantsOf = (version: AnyVersion): (number | string)[] =>
  (valueOf(version, 'dutyIds') ?? valueOf(version, 'permissions') ?? []) as (number | string)[];
