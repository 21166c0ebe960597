import { knownObject, StageAfter, userAskedAbout, workingObject, type DutyVersion, type ObjectType } from '#catalog';
import type { Stage, Version, Versioned } from '#catalog';
import { DUTY } from '#contract';
import { DUTIES, lastRestore, type StoredCatalog } from '#read-model';
import { Answer, listOf, Operation, type Call, type ListAnswer } from './http/index.js';

interface NamedDuty {
  dutyId: number;
  name: string;
}

export interface DutyChoice extends NamedDuty, Pick<DutyVersion, 'description' | 'requiredUserLevel'> {
  /** Whichever of the two names the other. */
  rivals: NamedDuty[];
  conflictsWith: number[];
}

/** By names, since an id means something else in another company. */
export interface Outline extends Omit<Version, 'moduleId' | 'dutyIds'> {
  module: string | null;
  duties: string[];
  permissions: string[];
}

/** Reading what is committed would need repository:read. */
export type OpenStage = Exclude<Stage, 'committed'>;

type Reading<Body extends object> = Promise<Answer<Body>>;

const reading = <Body extends object>(call: Call, query: (catalog: StoredCatalog) => Body): Reading<Body> =>
  call.read((catalog) => new Answer(200, query(catalog)));

/** What only the console asks. No route answers these, and none shows more than its permissions could read by routes. */
export class ConsoleQueries {
  @Operation({ summary: 'Read an object, deleted or not', needs: ['repository:read'] })
  knownObject(call: Call, type: ObjectType, id: number): Reading<Versioned> {
    return reading(call, (catalog) => knownObject(catalog, { type, id }));
  }

  @Operation({ summary: 'Find a template by its name at a stage', needs: ['templates:read'] })
  findTemplate(call: Call, name: string, stage: OpenStage): Reading<{ id?: number }> {
    return reading(call, (catalog) => ({ id: catalog.named('roleTemplate', stage, name)?.id }));
  }

  @Operation({ summary: 'Find a user by username', needs: ['access:read'] })
  findUser(call: Call, username: string): Reading<{ id?: number }> {
    return reading(call, (catalog) => ({ id: userAskedAbout(catalog, username)?.id }));
  }

  @Operation({ summary: "Read a template's working copy", needs: ['templates:read'] })
  workingCopy(call: Call, id: number): Reading<Version> {
    return reading(call, (catalog) => workingObject(catalog, { type: 'roleTemplate', id }).working);
  }

  @Operation({ summary: 'Read a template at a stage, with all that it grants', needs: ['templates:read'] })
  outline(call: Call, id: number, stage: OpenStage): Reading<{ outline: Outline | null }> {
    return reading(call, (catalog) => ({ outline: outlineOf(new StageAfter(catalog, stage, []), id) }));
  }

  @Operation({ summary: 'Read when the log was last restored' })
  lastRestore(call: Call): Reading<{ restore: ReturnType<typeof lastRestore> }> {
    return reading(call, (catalog) => ({ restore: lastRestore(catalog) }));
  }

  @Operation({ summary: 'List who has made a change', needs: ['repository:read'] })
  authors(call: Call): Reading<{ userIds: number[] }> {
    return reading(call, (catalog) => ({ userIds: catalog.history.authorIds() }));
  }

  @Operation({
    summary: 'List duties, each with those that it conflicts with',
    needs: ['templates:read'],
    ...listOf('duties', DUTY, DUTIES),
  })
  dutyChoices(call: Call): Promise<ListAnswer<'duties', DutyChoice>> {
    return call.read((catalog) => {
      const stage = new StageAfter(catalog, 'working', []);
      return call.page(catalog, DUTIES, ({ id: dutyId, working }): DutyChoice => {
        const { name, description, requiredUserLevel, conflictsWith } = working!;
        const naming = [...stage.holdersOf({ type: 'duty', id: dutyId }, 'duty')].map(({ id }) => id);
        const rivals = [...new Set([...conflictsWith, ...naming])].map((id) => ({
          dutyId: id,
          name: stage.definition({ type: 'duty', id })!.name,
        }));
        return { dutyId, name, description, requiredUserLevel, conflictsWith, rivals };
      });
    });
  }
}

function outlineOf(stage: StageAfter, id: number): Outline | null {
  const template = stage.versionOf({ type: 'roleTemplate', id });
  if (!template) return null;

  const { moduleId, dutyIds, ...fields } = template;
  const duties = dutyIds.flatMap((id) => stage.versionOf({ type: 'duty', id }) ?? []);
  return {
    ...fields,
    module: (moduleId !== null && stage.versionOf({ type: 'module', id: moduleId })?.name) || null,
    duties: duties.map(({ name }) => name),
    permissions: [...new Set(duties.flatMap(({ permissions }) => permissions))],
  };
}
