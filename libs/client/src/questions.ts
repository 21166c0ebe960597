// The requests of the OpenID AuthZEN Authorization API 1.0, as far as Rolebook reads them.

/** A subject's type is `user`, and its id a username. A resource with an empty id stands for its whole type. */
export interface Entity {
  type: string;
  id: string;
}

export interface Action {
  name: string;
}

export interface Evaluation {
  subject: Entity;
  action: Action;
  resource: Entity;
  context?: { explain?: boolean };
}

/** What one of the evaluations leaves out is taken from the top. */
export interface Evaluations extends Partial<Evaluation> {
  evaluations: Partial<Evaluation>[];
  options?: { evaluations_semantic?: 'execute_all' | 'deny_on_first_deny' | 'permit_on_first_permit' };
}

export interface SubjectSearch {
  subject: Pick<Entity, 'type'>;
  action: Action;
  resource: Entity;
}

export interface ResourceSearch {
  subject: Entity;
  action: Action;
  resource: Pick<Entity, 'type'>;
}

export type ActionSearch = Pick<Evaluation, 'subject' | 'resource'>;
