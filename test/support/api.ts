/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the wire holds */

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
  /** Parsed, if the answer is JSON. */
  body: any;
  /** The id of the error, if it is one. */
  errorId: number | undefined;
  position: number;
}

type RequestHeaders = Record<string, string>;

/** Plain HTTP with a token. It shares no code with the product's own client. */
export class Api {
  constructor(
    readonly url: string,
    readonly token?: string,
    readonly company?: string,
  ) {}

  in(company: string) {
    return new Api(this.url, this.token, company);
  }

  async logIn(clientId: string, secret: string) {
    const form = new URLSearchParams({ grant_type: 'client_credentials', client_id: clientId, client_secret: secret });
    const reply = await this.post('/oauth2/access_token', form.toString());
    if (reply.status !== 200) throw new Error(`Login failed: ${reply.text}`);
    return new Api(this.url, reply.body.access_token, this.company);
  }

  get = (path: string, headers?: RequestHeaders) => this.send('GET', path, undefined, headers);
  post = (path: string, body?: unknown, headers?: RequestHeaders) => this.send('POST', path, body, headers);
  put = (path: string, body?: unknown, headers?: RequestHeaders) => this.send('PUT', path, body, headers);
  delete = (path: string, headers?: RequestHeaders) => this.send('DELETE', path, undefined, headers);

  /** A string or bytes go as they are, and anything else as JSON. */
  async send(method: string, path: string, body?: unknown, headers: RequestHeaders = {}): Promise<Reply> {
    const address = path.startsWith('http') ? path : this.url + path;
    const company =
      this.company && !address.includes('$db=') ? `${address.includes('?') ? '&' : '?'}$db=${this.company}` : '';
    const isRaw = body === undefined || typeof body === 'string' || ArrayBuffer.isView(body);
    const response = await fetch(address + company, {
      method,
      redirect: 'manual',
      body: isRaw ? (body as any) : JSON.stringify(body),
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(!isRaw && { 'content-type': 'application/json' }),
        ...headers,
      },
    });

    const text = await response.text();
    const parsed = text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: parsed,
      errorId: response.ok ? undefined : parsed?.errorMessage?.errorMessageId,
      position: Number(response.headers.get('rolebook-position') ?? NaN),
    };
  }

  /** The body of a request that must succeed. */
  async ok(method: string, path: string, body?: unknown) {
    const reply = await this.send(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`);
    return reply.body;
  }

  async createTemplate(name: string, fields: object = {}, dutyIds: number[] = []): Promise<number> {
    const { roleTemplate } = await this.ok('POST', '/system/role-templates', { roleTemplate: { name, ...fields } });
    for (const dutyId of dutyIds) {
      await this.ok('POST', `/system/role-templates/${roleTemplate.roleTemplateId}/duties`, { duty: { dutyId } });
    }
    return roleTemplate.roleTemplateId;
  }

  async createDuty(name: string, requiredUserLevel?: number): Promise<number> {
    return (await this.ok('POST', '/system/duties', { duty: { name, requiredUserLevel } })).duty.dutyId;
  }

  async createModule(name: string): Promise<number> {
    return (await this.ok('POST', '/system/modules', { module: { name } })).module.moduleId;
  }

  async template(id: number) {
    return (await this.ok('GET', `/system/role-templates/${id}`)).roleTemplate;
  }

  async edit(id: number, fields: object) {
    return (await this.ok('PUT', `/system/role-templates/${id}`, { roleTemplate: fields })).roleTemplate;
  }

  async commit(fields: object = {}): Promise<number> {
    return (await this.ok('POST', '/system/repository/commits', { commit: { message: 'Reviewed', ...fields } })).commit
      .commitId;
  }

  /** Every item of a list, page by page. */
  async all(path: string, top: number | '$max' = '$max'): Promise<any[]> {
    const items = [];
    for (let next = `${path}${path.includes('?') ? '&' : '?'}$top=${top}`; next;) {
      const { paging, ...list } = await this.ok('GET', next);
      items.push(...(Object.values(list)[0] as any[]));
      next = paging.nextPage;
    }
    return items;
  }

  /** The company's whole feed. */
  async events(): Promise<any[]> {
    const events = [];
    for (;;) {
      const page = await this.ok('GET', `/system/events?after=${events.length}&$top=1000`);
      if (page.events.length === 0) return events;
      events.push(...page.events);
    }
  }
}
