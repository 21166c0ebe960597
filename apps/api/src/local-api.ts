import { Inject, Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { languageOf } from '#contract';
import { bind, Query } from '#rambase';
import { SETTINGS } from './core.module.js';
import type { Endpoint } from './endpoints.js';
import { Call, type Answer, type CallRequest, type Session } from './http/index.js';
import { AuthorNames } from './login/author-names.js';
import type { ServiceSettings } from './settings/index.js';
import { Store } from './store.js';

/** Values that are not validated yet, such as a form's. They are read as a body's would be. */
export type Fields = [name: string, value: unknown][];

export type ArgumentsOf<Handler> = Handler extends (call: Call, ...rest: infer Rest) => unknown
  ? Rest extends [...infer Ids, infer Input extends object]
    ? [...Ids, Input | Fields]
    : Rest
  : never;

export type ReplyTo<Handler> = Handler extends (...args: never[]) => Promise<Answer<infer Body>>
  ? Body & { etag: string | undefined; position: number }
  : never;

export interface Caller {
  session: Session;
  company: string;
  query: [name: string, value: string][];
  headers: Partial<Record<'if-match' | 'rolebook-min-position', string>>;
}

/** The API for a caller in this process: the same permissions, validation and handlers as over HTTP. */
@Injectable()
export class LocalApi {
  constructor(
    @Inject(SETTINGS) readonly settings: ServiceSettings,
    private readonly authorNames: AuthorNames,
    private readonly store: Store,
    private readonly modules: ModuleRef,
  ) {}

  /** Throws what the route would refuse with. */
  async ask<Handler>(
    { session, company, headers, ...caller }: Caller,
    { controller, handler, operation }: Endpoint<Handler>,
    args: ArgumentsOf<Handler>,
  ): Promise<ReplyTo<Handler>> {
    const query = new Query(new URLSearchParams(caller.query).toString());
    const request: CallRequest = {
      query,
      language: languageOf(query.text('$lang')),
      header: (name) => headers[name as keyof typeof headers],
      // Such a caller makes its own links, and sends no idempotency key.
      link: (path) => path,
      pageLink: (key) => key,
      route: [],
    };
    const store = this.store.ofCompany(company, session.client);
    const call = new Call(request, session, store, operation, this.settings, this.authorNames);

    const validated = args.map((one) => (Array.isArray(one) ? bind(operation.input!.dto, one as Fields) : one));
    const handle = handler as (call: Call, ...args: unknown[]) => Promise<Answer>;
    const answer = await handle.call(this.modules.get(controller, { strict: false }), call, ...validated);
    return { ...answer.body, etag: answer.headers.ETag, position: call.position } as ReplyTo<Handler>;
  }
}
