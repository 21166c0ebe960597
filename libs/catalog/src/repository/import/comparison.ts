import { blankObject, compared, GAP, hasGap, isDefinition, isPendingDeployment, merged } from '../../core.js';
import { OBJECT_TYPES, sameLineage, sameVersion, stagesUpTo, stampOf, summaryOf, uneditedImport } from '../../core.js';
import type { AnyVersion, Catalog, Lineage, ObjectId, Refusal, Stage, Versioned } from '../../core.js';
import type { Bundle } from '../bundle/bundle.js';
import { bundleEntries, type Entry } from './entries.js';
import { draftNameConflicts, isMatchedByName, matchEntries, type Match } from './matching.js';
import { importingOf, keyAfter, Substitutions, type Origin } from './provenance.js';
import { References } from './references.js';
import { movesAny, ownStep, type Step } from './steps.js';
import { judge, regrantConflicts, targetVersionOf } from './verdict.js';

export interface ImportCommand {
  bundle: Bundle;
  /** How far the import goes. Default: deployed. */
  stage?: Stage | null;
  force?: boolean | null;
  keepNewer?: boolean | null;
  prune?: boolean | null;
  /** Supplies a key for each new object that the bundle gives none. */
  newKey: () => string;
}

/** A bundle laid beside the target, entry by entry. */
export class Comparison {
  readonly steps: Step[] = [];
  /** What only `force` sets aside. */
  readonly conflicts: Refusal[] = [];
  readonly kept: Versioned[] = [];
  /** Those of them that have had their entry committed, and have yet to put it or anything newer in force. */
  readonly keptPending: Versioned[] = [];
  /** The same in content, with an entry that knows more of the lineage. */
  readonly merges: { object: ObjectId; lineage: Lineage }[] = [];
  /** Deletions of what the target never had. */
  readonly tombstones: Entry[] = [];
  /** Objects that their entries know by a former key only. */
  readonly underFormerKeys: ObjectId[] = [];
  /** The keys of the entries that an import can do without. */
  readonly settledKeys: string[] = [];
  /** The last commit of any version that the target has already. */
  heldSince = 0;
  readonly references: References;
  readonly nextIds: Catalog['counters']['nextIds'];
  private readonly origin: Origin;
  private readonly stages: Stage[];
  private readonly keepsNewer: boolean;
  /** The last commit of each company that the bundle knows of. */
  private readonly reach: string;
  private readonly substitutions = new Substitutions();

  constructor(
    private readonly catalog: Catalog,
    { bundle, stage, keepNewer, newKey }: ImportCommand,
  ) {
    const stamp = bundle.source && bundle.commitId ? stampOf(bundle.source, bundle.commitId) : undefined;
    this.origin = { stamp, isFormat1: bundle.formatVersion === 1, newKey };
    this.stages = stagesUpTo(stage ?? 'deployed');
    this.keepsNewer = keepNewer === true;
    this.references = new References(catalog, this.stages);
    this.nextIds = { ...catalog.counters.nextIds };

    const entries = bundleEntries(bundle);
    const vectors = new Set(OBJECT_TYPES.flatMap((type) => entries[type].flatMap(({ lineage }) => lineage ?? [])));
    this.reach = summaryOf([stamp ?? GAP, ...vectors]);
    for (const type of OBJECT_TYPES) {
      // All get their ids first, since a duty may refer to another.
      const matches = matchEntries(catalog, type, entries[type], bundle);
      const bound = matches.map((match) => ({ match, id: this.bind(match) }));
      for (const { match, id } of bound) if (id !== undefined) this.add(match, id);
    }
    for (const step of this.references.takenAlong) this.steps.push(step);
    for (const conflict of this.references.sideEffects(this.kept)) this.conflicts.push(conflict);
  }

  /** Gives the id of the entry's object, unless there is nothing more to do about it. */
  private bind(match: Match): number | undefined {
    const { entry, object } = match;
    if (this.isDeclaredOnly(entry) && object) this.references.requireNoGrants(object);
    if (this.isDeclaredOnly(entry) && object?.working) return void this.references.bindUnchanged(entry, object);
    if (!object && !entry.content) return void this.addTombstone(entry);

    const id = object?.id ?? this.nextIds[entry.type]++;
    this.references.bind(entry, id);
    this.substitutions.note(match);
    return id;
  }

  private isDeclaredOnly({ type }: Entry): boolean {
    return this.origin.isFormat1 && isDefinition(type);
  }

  private add(match: Match, id: number): void {
    const { entry, object } = match;
    const version = this.references.resolve(entry);
    const isUnderFormerKey = object !== undefined && entry.key !== null && keyAfter(entry, object) !== entry.key;
    if (isUnderFormerKey) this.underFormerKeys.push(object);
    if (object && isMatchedByName(match)) this.conflicts.push(...draftNameConflicts(this.catalog, object));
    if (object && this.hasAlready(entry, object, version)) return this.catchUp(entry, object, isUnderFormerKey);

    if (!this.isDeclaredOnly(entry)) {
      const { conflicts, isTargetNewer } = judge(match, version, this.reach, this.stages);
      if (isTargetNewer && this.keepsNewer) return this.keep(entry, object!, version);
      this.conflicts.push(...conflicts);
      // A bundle that names no source was written by hand, to say what is wanted now.
      if (this.origin.stamp && conflicts.length === 0) {
        this.conflicts.push(...regrantConflicts(this.catalog, match, version, this.reach));
      }
    }
    const contributorIds = this.substitutions.contributorsTo(match, version);
    const importing = importingOf(this.catalog, match, version, this.origin, contributorIds);
    const { type, name } = entry;
    const target = object ?? blankObject({ type, id }, { key: importing.key, name, scope: 'GLOBAL' });
    this.steps.push({ object: target, isNew: !object, name, version, importing });
  }

  private keep({ lineage }: Entry, object: Versioned, version: AnyVersion | null): void {
    this.kept.push(object);
    if (!isPendingDeployment(object) || sameVersion(object.deployed, version)) return;
    const inForce = this.catalog.committedAsOf(object, object.deployedFrom)?.lineage ?? [];
    if (compared(lineage ?? [], inForce) !== 'older') this.keptPending.push(object);
  }

  private addTombstone(entry: Entry): void {
    if (entry.key !== null && entry.lineage && this.commits) this.tombstones.push(entry);
  }

  private get commits(): boolean {
    return this.stages.includes('committed');
  }

  /** An earlier import has brought this version, under this key, as far as the commit if this one goes that far. */
  private hasAlready(entry: Entry, object: Versioned, version: AnyVersion | null): boolean {
    const { scope, key, working, committed, staged } = object;
    const isImported = scope === 'GLOBAL' && keyAfter(entry, object) === key && uneditedImport(object) !== undefined;
    if (!isImported || !sameVersion(working, version)) return false;
    if (!staged) return !this.commits || sameVersion(committed, version);
    return !this.commits && !addsTo(targetVersionOf(object).lineage, entry);
  }

  private catchUp(entry: Entry, object: Versioned, isUnderFormerKey: boolean): void {
    this.heldSince = Math.max(this.heldSince, object.committedIn);
    const step = ownStep(object, object.working);
    const lags = movesAny(step, this.stages);
    if (lags) this.steps.push(step);

    const learns = this.commits && addsTo(object.lineage, entry);
    if (learns) this.merges.push({ object, lineage: entry.lineage! });

    // What came in format 1 can wait for its lineage until it changes.
    const mustLearn = learns && (!hasGap(object.lineage) || compared(entry.lineage!, object.lineage) === 'newer');
    if (entry.key !== null && !lags && !mustLearn && !isUnderFormerKey) this.settledKeys.push(entry.key);
  }
}

const addsTo = (held: Lineage, { lineage }: Entry): boolean =>
  lineage !== null && !sameLineage(merged(held, lineage), held);
