import { isPermissionPart, partsOf, permissionsFor, userAskedAbout, UserStatus, type User } from '#catalog';
import { DECISION_REASONS, filled, translated, type Decision, type DecisionReason, type Grant } from '#contract';
import type { Language } from '#contract';
import { Holdings, type ExplainedGrant, type StoredCatalog, type StoredGrant } from '#read-model';
import type { ActionSearch, Evaluation, ResourceSearch, SubjectSearch } from './questions.js';

const SUBJECT_TYPES = ['user', 'identity'];

/** An explanation quotes the question, and ten thousand evaluations may share one. */
const MAX_QUOTED = 500;

/** Answers questions from what one company has in force at one time. What it does not know, it denies. */
export class Decider {
  private readonly holdings: Holdings;

  constructor(
    private readonly catalog: StoredCatalog,
    now: string,
    private readonly language: Language,
  ) {
    this.holdings = new Holdings(catalog.sql, now);
  }

  decide(evaluation: Evaluation): Decision {
    const { subject, action, resource, context } = evaluation;
    const [user, permissions] = [this.userOf(subject), permissionsFor(resource.type, action.name, resource.id)];
    const decision = user !== undefined && this.holdings.holds(user.id, permissions);
    return context?.explain === true
      ? { decision, context: this.explanation(evaluation, user, permissions) }
      : { decision };
  }

  usernames({ subject, action, resource }: SubjectSearch): string[] {
    if (!SUBJECT_TYPES.includes(subject.type)) return [];
    return this.holdings.usernamesHolding(permissionsFor(resource.type, action.name, resource.id));
  }

  /** Whoever may act on a whole type gets every id of it that a deployed permission names. */
  resourceIds({ subject, action, resource: { type } }: ResourceSearch): { ids: string[]; isEveryIdAllowed: boolean } {
    const held = this.heldOf(subject, type).filter((one) => one.action === action.name);
    const isEveryIdAllowed = held.some(({ id }) => id === undefined);
    const named = isEveryIdAllowed ? parsed(this.holdings.deployedOfType(type)) : held;
    return { ids: named.flatMap(({ id }) => id ?? []), isEveryIdAllowed };
  }

  actions({ subject, resource }: ActionSearch): string[] {
    const held = this.heldOf(subject, resource.type);
    return held.filter(({ id }) => id === undefined || id === resource.id).map(({ action }) => action);
  }

  private userOf({ type, id }: Evaluation['subject']): User | undefined {
    return SUBJECT_TYPES.includes(type) ? userAskedAbout(this.catalog, id) : undefined;
  }

  private heldOf(subject: Evaluation['subject'], type: string): Parts[] {
    const user = this.userOf(subject);
    return user && isPermissionPart(type) ? parsed(this.holdings.heldOfType(user.id, type)) : [];
  }

  private explanation({ subject }: Evaluation, user: User | undefined, permissions: string[]): Decision['context'] {
    const because = (reason: DecisionReason, grant?: ExplainedGrant): Decision['context'] => {
      const permission = grant?.permission ?? permissions.at(-1);
      const facts = [user?.username ?? subject.id, permission, grant?.roleName, grant?.dutyName, subject.type];
      const quoted = facts.map((fact = '') => fact.slice(0, MAX_QUOTED).toWellFormed());
      return {
        reason,
        message: filled(translated(DECISION_REASONS[reason], this.language), quoted),
        ...(grant && wayOf(grant)),
      };
    };

    if (!user) return because(SUBJECT_TYPES.includes(subject.type) ? 'unknownUser' : 'unknownSubjectType');
    if (user.status !== UserStatus.Active) return because('userNotActive');
    if (permissions.length === 0) return because('notPermission');
    const grant = this.holdings.closestGrant(user.id, permissions);
    return grant ? because(grant.notInForceBecause ?? 'granted', grant) : because('notGranted');
  }
}

type Parts = NonNullable<ReturnType<typeof partsOf>>;

const parsed = (permissions: string[]): Parts[] => permissions.flatMap((permission) => partsOf(permission) ?? []);

/** How the user comes to hold it. */
export function wayOf({ roleId, roleName, dutyId, dutyName, permission, validTo }: StoredGrant): Omit<Grant, 'user'> {
  return { role: { roleId, name: roleName }, duty: { dutyId, name: dutyName }, permission, validTo };
}
