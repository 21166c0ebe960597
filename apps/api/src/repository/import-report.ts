import { asObjectEvent, changeKind, deployedEvents, FIELDS, moveOf, perType, sameVersion, STAGES } from '#catalog';
import type { AnyVersion, Author, CatalogEvent, Importing, ImportPlan, ObjectId, ObjectType, Stage } from '#catalog';
import { ApiError, ERROR_MESSAGES, IMPACT_WITHHELD, type Conflict, type Difference, type Language } from '#contract';
import type { ObjectImportReport } from '#contract';
import type { StoredCatalog } from '#read-model';
import type { Call } from '../http/index.js';
import { namedAuthors, namedDifferences, namedObject, Names } from './changes.js';

/** What an import's events do to one object. */
interface Effect extends ObjectId {
  name: string;
  moves: Partial<Record<Stage, AnyVersion | null>>;
  importing?: Importing;
  commitId?: number;
}

export type Planned = ImportPlan & { impact: Pick<ObjectImportReport, 'impact' | 'noImpactBecause'> };

/** Where it stops for an approval, the changes are also those that the approval would put in force. */
export function reportOf(
  call: Call,
  catalog: StoredCatalog,
  plan: Planned,
  position: number,
): Omit<ObjectImportReport, 'commitId'> {
  const { events, due, awaitedCommitId } = plan;
  const { language } = call.request;
  const eventual = awaitedCommitId ? [...events, ...deployedEvents(due, awaitedCommitId)] : events;
  return {
    changes: importedChanges(call, catalog, eventual, position),
    conflicts: ApiError.shortListOf(plan.conflicts).map((error) => worded(error, language)),
    overridden: plan.overridden.map((refusal) => worded(ApiError.from(refusal), language)),
    kept: plan.kept.map(namedObject),
    unmanaged: plan.unmanaged.map(namedObject),
    ...plan.impact,
    awaitedCommitId,
  };
}

/** What an import's events do to the objects as they stood at a position. The events need not have been applied. */
function importedChanges(
  { session, nameOf }: Call,
  catalog: StoredCatalog,
  events: CatalogEvent[],
  position: number,
): ObjectImportReport['changes'] {
  const effects = effectsOf(events);
  const before = (object: ObjectId, stage: Stage): AnyVersion | null =>
    catalog.history.versionAt(object, stage, position);
  const after = (object: ObjectId): AnyVersion | null => {
    const [moved] = Object.values(effects[object.type].get(object.id)?.moves ?? {});
    return moved === undefined ? before(object, 'working') : moved;
  };
  const namesAfter = new Names(catalog, after);
  const namesBefore = STAGES.map((stage) => ({ stage, names: Names.atPosition(catalog, stage, position) }));

  return Object.values(effects).flatMap((ofType) =>
    [...ofType.values()].map((effect) => {
      const version = after(effect);
      const replaced = namesBefore
        .filter(({ stage }) => stage in effect.moves)
        .map(({ stage, names }) => ({ names, version: before(effect, stage) }))
        .filter((side) => !sameVersion(side.version, version));
      const inStageOrder = replaced.flatMap((side) =>
        namedDifferences(effect.type, side, { version, names: namesAfter }),
      );
      return {
        ...namedObject(effect),
        kind: effect.importing?.kind ?? changeKind(replaced.at(-1)?.version ?? null, version),
        differences: differencesToShow(effect.type, inStageOrder),
        authors: namedAuthors(authorsOf(catalog, effect, version) ?? [session.client], nameOf),
      };
    }),
  );
}

/**
 * The stages may each have been different. Where a field bears on access, a reviewer must see what changes in the
 * last stage that moves. For any other it says more what is overwritten in the first.
 */
function differencesToShow(type: ObjectType, inStageOrder: Difference[]): Difference[] {
  return FIELDS[type].flatMap(([field, { limitsAccess, grantsAccess, refersTo }]) => {
    const found = inStageOrder.filter((difference) => difference.field === field);
    return found.at(limitsAccess || grantsAccess || refersTo ? -1 : 0) ?? [];
  });
}

function effectsOf(events: CatalogEvent[]): Record<ObjectId['type'], Map<number, Effect>> {
  const effects = perType(() => new Map<number, Effect>());
  for (const event of events.flatMap((one) => asObjectEvent(one) ?? [])) {
    const { type, id, data } = event;
    const effect: Effect = effects[type].get(id) ?? { type, id, name: data.name, moves: {} };
    effects[type].set(id, effect);

    const move = moveOf(event);
    if (move) effect.moves[move.stage] = move.version;
    if (event.action === 'Imported') Object.assign(effect, { importing: data, name: data.name });
    if ('commitId' in data) effect.commitId = data.commitId;
  }
  return effects;
}

/** `undefined` where the importer is the author. */
function authorsOf(catalog: StoredCatalog, effect: Effect, version: AnyVersion | null): Author[] | undefined {
  const { type, id, importing, commitId = 0 } = effect;
  if (importing) return importing.authors;

  const committed = catalog.committedAsOf(effect, commitId);
  if (committed && (committed.commitId === commitId || !('committed' in effect.moves))) return committed.authors;
  return version ? catalog.object(type, id)?.authors : undefined;
}

/** Without the impact, and with one line for all of the violations, which says nothing of who would have them. */
export function reportWithoutPeople(
  { impact, conflicts, overridden, ...report }: ObjectImportReport,
  { language }: { language: Language },
): ObjectImportReport {
  const unnamed = (found: Conflict[]): Conflict[] => {
    const others = found.filter(({ errorMessageId }) => errorMessageId !== ERROR_MESSAGES.newViolation.id);
    return others.length < found.length ? [...others, worded(new ApiError('violationWithheld'), language)] : others;
  };
  return { ...report, conflicts: unnamed(conflicts), overridden: unnamed(overridden), ...IMPACT_WITHHELD };
}

const worded = (error: ApiError, language: Language): Conflict => ({
  errorMessageId: error.definition.id,
  message: error.message,
  translatedMessage: error.text(language),
});
