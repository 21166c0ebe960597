import { partsOf } from '#catalog';
import type { Decision, Decisions, FoundEntities, Grant } from '#contract';
import type { List, ListOptions } from './client-base.js';
import { ControlMethods } from './control-methods.js';
import { answersAll, isDecision, isNextPage } from './decision-shapes.js';
import type { Action, ActionSearch, Entity, Evaluation, Evaluations } from './questions.js';
import type { ResourceSearch, SubjectSearch } from './questions.js';
import type { Request } from './transport.js';

export interface GrantListOptions extends ListOptions {
  /** Default: now. */
  asOf?: Date;
}

type SearchPage<Result> = Omit<FoundEntities, 'results'> & { results: Result[] };

/** Who may do what. A check that gets no sure answer throws, so it never allows in doubt. */
export abstract class DecisionMethods extends ControlMethods {
  /** `permission` is `TYPE:ACTION` for a whole type, or `TYPE:ACTION:ID` for one resource. */
  async can(username: string, permission: string): Promise<boolean> {
    return (await this.evaluate(evaluationOf(username, permission))).decision;
  }

  /** As `can`, with the reason in `context`. */
  async explain(username: string, permission: string): Promise<Decision> {
    return this.evaluate({ ...evaluationOf(username, permission), context: { explain: true } });
  }

  evaluate(evaluation: Evaluation): Promise<Decision> {
    return this.check('evaluation', evaluation, isDecision);
  }

  /** In the order asked. A semantic that stops early gives fewer, and the last is the one that stopped it. */
  async evaluateMany(many: Evaluations): Promise<Decision[]> {
    // The server would answer for the defaults instead.
    if (many.evaluations.length === 0) return [];
    return (await this.check<Decisions>('evaluations', many, (body) => answersAll(many, body))).evaluations!;
  }

  async searchSubjects(search: SubjectSearch): Promise<{ results: Entity[] }> {
    return { results: resultsOf(await this.searchPages<Entity>('subject', 'id', search)) };
  }

  /** With `isEveryIdAllowed`, the user may also act on ids that no permission names, and which are not listed. */
  async searchResources(search: ResourceSearch): Promise<{ results: Entity[]; isEveryIdAllowed: boolean }> {
    const pages = await this.searchPages<Entity>('resource', 'id', search);
    const isEveryIdAllowed = pages.every(({ context }) => context?.isEveryIdAllowed === true);
    return { results: resultsOf(pages), isEveryIdAllowed };
  }

  async searchActions(search: ActionSearch): Promise<{ results: Action[] }> {
    return { results: resultsOf(await this.searchPages<Action>('action', 'name', search)) };
  }

  async grants(options?: GrantListOptions): Promise<List<Grant>> {
    return this.list('/system/grants', options, { asOf: options?.asOf?.toISOString() });
  }

  private async check<Answer extends object>(
    route: string,
    body: object,
    isExpected: Request['isExpected'],
  ): Promise<Answer> {
    const path = `/access/v1/${route}`;
    return (await this.transport.send<Answer>({ method: 'POST', path, body, isCheck: true, isExpected })).body;
  }

  private async searchPages<Result>(kind: string, key: 'id' | 'name', search: object): Promise<SearchPage<Result>[]> {
    const pages: SearchPage<Result>[] = [];
    const tokens: string[] = [];
    for (;;) {
      const asked = { ...search, page: { token: tokens.at(-1) } };
      const found = await this.check<SearchPage<Result>>(`search/${kind}`, asked, (body) =>
        isNextPage(key, tokens, body),
      );
      pages.push(found);
      if (!found.page?.next_token) return pages;
      tokens.push(found.page.next_token);
    }
  }
}

const resultsOf = <Result>(pages: SearchPage<Result>[]): Result[] => pages.flatMap(({ results }) => results);

function evaluationOf(username: string, permission: string): Evaluation {
  const parts = partsOf(permission);
  if (!parts) {
    throw new Error(`"${permission}" is not a permission. Write TYPE:ACTION or TYPE:ACTION:ID, as in order:approve.`);
  }
  const { type, action, id = '' } = parts;
  return { subject: { type: 'user', id: username }, action: { name: action }, resource: { type, id } };
}
