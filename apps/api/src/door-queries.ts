import { approve, knownObject, Refusal, StageAfter, userAskedAbout, workingObject } from '#catalog';
import type { DutyVersion, ObjectId, Stage, Version } from '#catalog';
import { ApiError } from '#contract';
import { DUTIES, lastRestore, type StoredCatalog } from '#read-model';
import { Answer, type ListAnswer } from './http/answer.js';
import type { Call } from './http/call.js';
import type { OperationSpec } from './http/operation.js';
import type { Logins } from './login/logins.js';

// What only the console asks. No route answers these, and none shows more than its permissions could read by routes.

export const QUERY_OPERATIONS = {
  readKnownObject: { summary: 'Read an object, deleted or not', needs: ['repository:read'] },
  findTemplate: { summary: 'Find a template by its name at a stage', needs: ['templates:read'] },
  findUser: { summary: 'Find a user by username', needs: ['access:read'] },
  readHeldDutyIds: { summary: "Read the ids of a template's duties", needs: ['templates:read'] },
  readOutline: { summary: 'Read a template at a stage, with all that it grants', needs: ['templates:read'] },
  listDutyChoices: {
    summary: 'List duties, each with those that it conflicts with',
    needs: ['templates:read'],
    paged: { fields: DUTIES.fields, maxTop: 1000 },
  },
  readLastRestore: { summary: 'Read when the log was last restored', needs: [] },
  listAuthors: { summary: 'List who has made a change', needs: ['repository:read'] },
  readApprovalBar: { summary: 'Read why this caller may not approve a commit', needs: ['repository:approve'] },
} satisfies Record<string, OperationSpec>;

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

const reading = <Body extends object>(call: Call, query: (catalog: StoredCatalog) => Body): Promise<Answer<Body>> =>
  call.read((catalog) => new Answer(200, query(catalog)));

export const QUERIES = {
  readKnownObject: (call: Call, object: ObjectId) => reading(call, (catalog) => knownObject(catalog, object)),
  findTemplate: (call: Call, name: string, stage: OpenStage) =>
    reading(call, (catalog) => ({ id: catalog.named('roleTemplate', stage, name)?.id })),
  findUser: (call: Call, username: string) =>
    reading(call, (catalog) => ({ id: userAskedAbout(catalog, username)?.id })),
  readHeldDutyIds: (call: Call, id: number) =>
    reading(call, (catalog) => ({ dutyIds: workingObject(catalog, { type: 'roleTemplate', id }).working.dutyIds })),
  readOutline: (call: Call, id: number, stage: OpenStage) =>
    reading(call, (catalog) => ({ outline: outlineOf(new StageAfter(catalog, stage, []), id) })),
  listDutyChoices,
  readLastRestore: (call: Call) => reading(call, (catalog) => ({ restore: lastRestore(catalog) })),
  listAuthors: (call: Call) => reading(call, (catalog) => ({ userIds: catalog.history.authorIds() })),
};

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

function listDutyChoices(call: Call): Promise<ListAnswer<'duties', DutyChoice>> {
  return call.read((catalog) => {
    const stage = new StageAfter(catalog, 'working', []);
    return call.page(catalog, 'duties', DUTIES, ({ id: dutyId, working }): DutyChoice => {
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

/** The rule itself is asked, and its events are thrown away. */
export function readApprovalBar(call: Call, commitId: number, logins: Logins): Promise<Answer<{ bar: string | null }>> {
  return reading(call, (catalog) => {
    try {
      approve(catalog, { commitId, approverIds: logins.approverIdsOf(call) });
      return { bar: null };
    } catch (error) {
      if (error instanceof Refusal || error instanceof ApiError) return { bar: ApiError.from(error).message };
      throw error;
    }
  });
}
