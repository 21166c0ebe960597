import type { z } from 'zod';
import { asObjectEvent, isChanged, isPendingDeployment, knownObject, notFound, workingObject } from '#catalog';
import type { Addressed, CatalogEvent, ObjectType, Versioned, Versions } from '#catalog';
import { ApiError, DOMAINS, type RoleTemplate } from '#contract';
import { zonedTime } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { Answer } from './answer.js';
import type { Call } from './call.js';
import { entityTag, isInIfNoneMatch, revisionsToMatch } from './preconditions.js';

/** An object as it is now, or as it was at `time`. */
export interface Shown<Type extends ObjectType> {
  id: number;
  version: Versions[Type];
  deployed: Versions[Type] | null;
  link: string;
  repository?: RoleTemplate['repository'];
  time?: string;
}

export type ObjectAnswer<Type extends ObjectType, Item> = Answer<Record<Type, Item>>;

/** What the routes of templates, duties and modules have in common: ETags, `asOf` and the `repository` group. */
export class Resource<Type extends ObjectType, Item> {
  constructor(
    readonly type: Type,
    readonly path: string,
    private readonly schema: z.ZodObject,
    private readonly represent: (shown: Shown<Type>, call: Call, catalog: StoredCatalog) => Item,
    /** Stands for what its answer shows of other objects, if that may have changed since its own revision. */
    private readonly borrowed?: (object: Versioned<Type>, catalog: StoredCatalog) => string | undefined,
  ) {}

  /** For the declaration of an operation that answers with one. */
  get output(): { root: Type; item: z.ZodObject } {
    return { root: this.type, item: this.schema };
  }

  /** A repeated request may find the object deleted since, and gets it as it last stood. */
  item(call: Call, catalog: StoredCatalog, object: Versioned<Type>): Item {
    const { id, working, deployed, changedAt } = object;
    const version = working ?? catalog.history.versionAt(object, 'working', changedAt - 1)!;
    const repository = call.may('repository:read') ? repositoryGroup(call, object) : undefined;
    return this.represent({ id, version, deployed, link: this.link(call, id), repository }, call, catalog);
  }

  link(call: Call, id: number): string {
    return call.link(`${this.path}/${id}`);
  }

  /** The object of a write, with the request's conditions on it. */
  addressed({ request }: Call, catalog: StoredCatalog, id: number): Addressed<Type> {
    const { type } = this;
    const object = request.header('if-none-match') ? catalog.object(type, id) : undefined;
    if (object?.working && isInIfNoneMatch(request, this.tagOf(catalog, object))) throw new ApiError('unwantedMatch');
    return { type, id, ifRevision: revisionsToMatch(request) };
  }

  read(call: Call, id: number): Promise<ObjectAnswer<Type, Item>> {
    const { type } = this;
    const asOf = call.request.query.text('asOf');
    if (asOf === undefined)
      return call.read((catalog) => this.answer(call, catalog, workingObject(catalog, { type, id })));

    call.require('repository:read');
    const time = zonedTime('asOf', asOf, call.settings.timeZone);
    return call.read((catalog) => new Answer(200, this.wrapped(this.itemAsOf(call, catalog, id, time))));
  }

  create(call: Call, decide: (catalog: StoredCatalog) => CatalogEvent[]): Promise<ObjectAnswer<Type, Item>> {
    return call.write(decide, (catalog, [created]) => {
      const { id } = asObjectEvent(created!)!;
      return this.answer(call, catalog, knownObject(catalog, { type: this.type, id }), 201);
    });
  }

  /** Gives 202 if no working copy is left. That follows from the event where there is one, so a repeat gets the same. */
  change(
    call: Call,
    id: number,
    decide: (catalog: StoredCatalog, addressed: Addressed<Type>) => CatalogEvent[],
  ): Promise<ObjectAnswer<Type, Item>> {
    return call.write(
      (catalog) => decide(catalog, this.addressed(call, catalog, id)),
      (catalog, [event]) => {
        const object = knownObject(catalog, { type: this.type, id });
        const isGone = event ? asObjectEvent(event)?.action === 'Deleted' : !object.working;
        return isGone ? Answer.accepted() : this.answer(call, catalog, object);
      },
    );
  }

  private answer(call: Call, catalog: StoredCatalog, object: Versioned<Type>, status = 200): ObjectAnswer<Type, Item> {
    const headers = {
      ETag: this.tagOf(catalog, object),
      ...(status === 201 && { Location: this.link(call, object.id) }),
    };
    return new Answer(status, this.wrapped(this.item(call, catalog, object)), headers);
  }

  private tagOf(catalog: StoredCatalog, object: Versioned<Type>): string {
    return entityTag(object.revision, this.borrowed?.(object, catalog));
  }

  private itemAsOf(call: Call, catalog: StoredCatalog, id: number, time: string): Item {
    const { history } = catalog;
    const object = { type: this.type, id };
    const position = catalog.moments.positionAt(time);
    const version = history.versionAt(object, 'working', position);
    if (!version) throw notFound(object);

    const deployed = history.versionAt(object, 'deployed', position);
    return this.represent({ id, version, deployed, link: this.link(call, id), time }, call, catalog);
  }

  private wrapped(item: Item): Record<Type, Item> {
    return { [this.type]: item } as Record<Type, Item>;
  }
}

function repositoryGroup(call: Call, object: Versioned): RoleTemplate['repository'] {
  return {
    scope: object.scope,
    scopeDescription: call.describe(DOMAINS.RoleTemplate.Scope, object.scope),
    isChanged: isChanged(object),
    changedBy: call.userReference(object.changedBy),
    isPendingDeployment: isPendingDeployment(object),
  };
}
