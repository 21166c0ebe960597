import type { Paging } from '#rambase';

export type ListAnswer<Root extends string, Item> = Answer<Record<Root, Item[]> & { paging: Paging }>;

/** What a handler returns. It is turned into JSON, XML, HTML or CSV on its way out. */
export class Answer<Body extends object = object> {
  constructor(
    readonly status: number,
    readonly body?: Body,
    readonly headers: Record<string, string> = {},
    readonly isAlwaysJson = false,
  ) {}

  static readonly accepted = (): Answer<never> => new Answer(202);

  static readonly redirect = (location: string, headers: Record<string, string> = {}): Answer<never> =>
    new Answer<never>(303, undefined, { Location: location, ...headers });

  static json(body: object, status = 200): Answer {
    return new Answer(status, body, {}, true);
  }
}
