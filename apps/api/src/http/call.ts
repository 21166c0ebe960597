import { Refusal, type CatalogEvent, type NameOfUser } from '#catalog';
import { ApiError, descriptionOf, type AuditEntry, type Domain } from '#contract';
import type { Command, CompanyStore, Idempotency, Positioned, RecordedEvent } from '#event-log';
import { FieldNames, pagingOf, parseListRequest, parseTop, readAll, readPage, wholeNumber } from '#rambase';
import type { Format, ListSource } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { digestOf, isoNow } from '#runtime';
import type { Permission, ServiceSettings } from '../settings/index.js';
import { Answer, type ListAnswer } from './answer.js';
import { CsvExport, type CsvRequest } from './csv.js';
import type { OperationSpec } from './operation.js';
import { answerWithoutPeople, refusalWithoutPeople } from './privacy.js';
import { assertOwnId, keyOwnerOf, mayIn, writingClientOf, type Session } from './session.js';

const MAX_KEY_LENGTH = 255;

/** What a call needs of its request, which came over HTTP or from the console. */
export interface CallRequest extends CsvRequest {
  /** The console's calls have none, and get the answer as it is. */
  format?: Format;
  /** What tells this request from another under one idempotency key, besides its body. */
  route: unknown[];
  header(name: string): string | undefined;
  link(path: string): string;
  pageLink(pageKey: string): string;
}

/** About a write that turns out to change nothing. */
interface IfUnchanged {
  /** Finds an id for the answer, since no event tells it. A repeat gets the same, whatever has happened since. */
  answerId?: (catalog: StoredCatalog, now: string) => number | undefined;
  /** Nor could it change anything later, so its idempotency key need not be stored. */
  isFinal?: boolean;
}

/** One operation by a logged-in client on one company. Constructing it is what checks the permissions. */
export class Call {
  /** The checked body, once it has been read. */
  input: object | undefined;
  /** While a query or a write runs: the state that it sees. For a write, no reader sees that yet. */
  catalog: StoredCatalog | undefined;
  private isFirstAnswer = false;
  private answeredAt: number | undefined;
  private names: NameOfUser | undefined;
  private readonly minPosition: number;
  private readonly showsDescriptions: boolean;

  constructor(
    readonly request: CallRequest,
    readonly session: Session,
    readonly store: CompanyStore<StoredCatalog>,
    readonly operation: OperationSpec,
    readonly settings: ServiceSettings,
    private readonly authors: { namesFor(call: Call): NameOfUser },
  ) {
    const { needs = [], needsToLook, needsOneOf = [], version = 1 } = operation;
    if (!needsToLook?.every((permission) => this.may(permission))) this.require(...needs);
    if (!needsOneOf.some((permission) => this.may(permission))) this.require(...needsOneOf);

    const wanted = request.query.integer('$useMinimumVersion') ?? 1;
    if (wanted > version) throw new ApiError('versionTooHigh', [wanted, version]);

    this.minPosition = wholeNumber('Rolebook-Min-Position', request.header('rolebook-min-position') ?? '0');
    this.showsDescriptions = request.query.flag('$showDomainDescriptions');
  }

  /** The sequence of the last event that the answer reflects. */
  get position(): number {
    return this.answeredAt ?? this.store.follower.floor;
  }

  /** A body is cut down by the operation's declaration, but a header, a list's rows and the feed depend on this alone. */
  get seesPeople(): boolean {
    return this.may('access:read');
  }

  /** An author's name, as far as this caller may know it. */
  get nameOf(): NameOfUser {
    return (this.names ??= this.authors.namesFor(this));
  }

  /** The log decides. This instance's own setting counts too, until it has been stored there. */
  needsApproval({ company, counters }: StoredCatalog): boolean {
    return counters.needsApproval || this.settings.approvalCompanies.includes(company);
  }

  may(permission: Permission): boolean {
    return mayIn(this.session, this.store.company, permission);
  }

  require(...permissions: Permission[]): void {
    const missing = permissions.find((permission) => !this.may(permission));
    if (missing) throw new ApiError('permissionMissing', [missing]);
  }

  link(path: string): string {
    return this.request.link(path);
  }

  userLink(userId: number): string {
    return this.link(`/system/users/${userId}`);
  }

  userReference(userId: number): { userId: number; userLink: string } {
    return { userId, userLink: this.userLink(userId) };
  }

  /** Whoever wrote the event at that position. */
  authorAt({ userId, position }: { userId: number; position: number }): AuditEntry['changedBy'] {
    return { userId, name: this.nameOf(userId, position) ?? null, userLink: this.userLink(userId) };
  }

  /** A domain value's description, if the caller asked for those. */
  describe(domain: Domain, value: number | string): string | undefined {
    return this.showsDescriptions ? descriptionOf(domain, value, this.request.language) : undefined;
  }

  /** `now` is taken after any wait, so nothing that has expired meanwhile counts. */
  read<T>(query: (catalog: StoredCatalog, now: string) => T): Promise<T> {
    return this.disclosed(this.store.query((catalog) => this.asked(catalog, query), this.minPosition));
  }

  /** For an answer that a pipeline acts on, and that must not lag behind another instance. */
  readCaughtUp<T>(query: (catalog: StoredCatalog, now: string) => T): Promise<T> {
    return this.disclosed(this.store.queryCaughtUp((catalog) => this.asked(catalog, query), this.minPosition));
  }

  write<T>(
    decide: (catalog: StoredCatalog, now: string) => CatalogEvent[],
    answer: (catalog: StoredCatalog, events: RecordedEvent[], now: string, answerId?: number) => T,
    ifUnchanged: IfUnchanged = {},
  ): Promise<T> {
    const { session } = this;
    const idempotency = this.idempotency();
    let decided: { now: string; events: CatalogEvent[]; answerId?: number } | undefined;
    const command: Command<StoredCatalog, T> = {
      userId: session.client.userId,
      person: session.person,
      client: writingClientOf(session),
      idempotency,
      decide: (catalog, now) => {
        assertOwnId(catalog, session);
        const events = this.within(catalog, () => decide(catalog, now));
        const answerId = events.length === 0 ? ifUnchanged.answerId?.(catalog, now) : undefined;
        decided = { now, events, answerId };
        // The key must be stored, or a late repeat would be decided anew, and could undo a revocation.
        const keepsKeyAlone = events.length === 0 && idempotency && !ifUnchanged.isFinal;
        return keepsKeyAlone ? [{ type: 'RequestChangedNothing', data: { answerId } }] : events;
      },
      answer: (catalog, stored) => {
        const [first] = stored;
        const isUnchanged = first?.type === 'RequestChangedNothing';
        const answerId = isUnchanged ? first.data.answerId : decided?.answerId;
        // A repeat may have been decided too, before its original won the race.
        this.isFirstAnswer = first !== undefined && first.data === decided?.events[0]?.data;
        return this.within(catalog, () =>
          answer(catalog, isUnchanged ? [] : stored, decided?.now ?? isoNow(), answerId),
        );
      },
    };
    return this.disclosed(this.store.execute(command, this.minPosition));
  }

  fieldNames({ fields }: ListSource<unknown>): FieldNames {
    return new FieldNames(fields, (permission) => this.may(permission as Permission), this.settings.timeZone);
  }

  /** Answers with the page of a source that the request asks for, or as CSV with all of it. */
  page<Root extends string, Stored, Item>(
    catalog: StoredCatalog,
    source: ListSource<Stored>,
    resourceOf: (stored: Stored) => Item,
  ): ListAnswer<Root, Item> {
    const { request, operation } = this;
    const wanted = parseListRequest(request.query, this.fieldNames(source), operation.paged!.maxTop, request.language);
    if (request.format === 'csv') {
      const range = { top: parseTop(request.query, Infinity, Infinity), skip: request.query.integer('$skip') ?? 0 };
      const items = mapped(readAll(catalog.sql, source, wanted, range), resourceOf);
      // Only `render` looks at this body.
      return new Answer(200, new CsvExport(operation, request, items, catalog.sql.meter) as never);
    }

    const page = readPage(catalog.sql, source, wanted);
    const list = { [operation.output!.root]: page.items.map(resourceOf) } as Record<Root, Item[]>;
    return new Answer(200, { ...list, paging: pagingOf(page, (pageKey) => request.pageLink(pageKey)) });
  }

  reflect(position: number): void {
    this.answeredAt = Math.max(position, this.answeredAt ?? 0);
  }

  private asked<T>(catalog: StoredCatalog, query: (catalog: StoredCatalog, now: string) => T): T {
    return this.within(catalog, () => query(catalog, isoNow()));
  }

  private within<T>(catalog: StoredCatalog, work: () => T): T {
    this.catalog = catalog;
    try {
      return work();
    } finally {
      this.catalog = undefined;
    }
  }

  /** All that comes from the store passes here, so this is where what is about people is withheld. */
  private async disclosed<T>(result: Promise<Positioned<T>>): Promise<T> {
    try {
      const { value, position } = await result;
      this.reflect(position);
      if (this.seesPeople || !(value instanceof Answer)) return value;
      const circumstances = { isFirstAnswer: this.isFirstAnswer, language: this.request.language };
      return answerWithoutPeople(value as Answer, this.operation, circumstances) as T;
    } catch (error) {
      throw error instanceof Refusal && !this.seesPeople ? refusalWithoutPeople(error) : error;
    }
  }

  /** The hash is of the checked body, so a repeat may be spelled or encoded differently. */
  private idempotency(): Idempotency | undefined {
    const { request, input, session } = this;
    const key = request.header('idempotency-key');
    if (key === undefined) return undefined;
    if (key === '') throw new ApiError('valueEmpty', ['Idempotency-Key']);
    if (key.length > MAX_KEY_LENGTH) throw new ApiError('tooLong', ['Idempotency-Key', MAX_KEY_LENGTH]);

    return { clientId: keyOwnerOf(session), key, requestHash: digestOf(JSON.stringify([...request.route, input])) };
  }
}

function* mapped<From, To>(items: Iterable<From>, change: (item: From) => To): Generator<To> {
  for (const item of items) yield change(item);
}
