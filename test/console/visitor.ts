import { ADMIN_SECRET } from '../support/instance.js';

type Fields = Record<string, string | string[] | undefined>;
type RequestHeaders = Record<string, string>;

const decoded = (html: string) => html.replaceAll('&lt;', '<').replaceAll('&quot;', '"').replaceAll('&amp;', '&');

const textOf = (html: string) => decoded(html.replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' ');

const attribute = (tag: string, name: string) => decoded(new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? '');

const matches = (html: string, pattern: RegExp) => [...html.matchAll(pattern)].map((match) => match[1] ?? match[0]);

/** An answer, read as a page. */
export class Shown {
  constructor(
    private readonly visitor: Visitor,
    readonly status: number,
    readonly headers: Headers,
    readonly html: string,
  ) {}

  get text() {
    return textOf(this.html);
  }

  get location() {
    return this.headers.get('location');
  }

  /** Every address that the page refers to. */
  get addresses() {
    return matches(this.html, / (?:href|src|action)="([^"#][^"]*)"/g).map(decoded);
  }

  /** The names in a list's first column. */
  get names() {
    return matches(this.html, /<a class="name"[^>]*>([^<]*)/g).map(decoded);
  }

  /** The texts of the rows in its lists. */
  get rows() {
    const rows = matches(this.html, /<tr><td.*?<\/tr>|<li><small><time.*?<\/p>/gs);
    return rows.map((row) => textOf(row.replace(/<details class="confirm".*?<\/details>/gs, '')).trim());
  }

  link(label: string) {
    const tag = new RegExp(`<a [^>]*>${label}</a>`).exec(this.html)?.[0];
    return tag && attribute(tag, 'href');
  }

  faultsBeside(field: string) {
    const notes = new RegExp(`<div id="${field}-notes">.*?</div>`, 's').exec(this.html)?.[0] ?? '';
    return matches(notes, /<p class="fault">([^<]*)/g).map(decoded);
  }

  /** The first form whose action holds this text, with what a browser would send for it. */
  form(action: string) {
    const html = matches(this.html, /<form method="post".*?<\/form>/gs).find((form) =>
      attribute(form, 'action').includes(action),
    );
    if (!html) throw new Error(`No form for ${action} in: ${this.text}`);

    const fields = new URLSearchParams();
    for (const tag of matches(html, /<input[^>]*>/g)) {
      const isSent = attribute(tag, 'type') !== 'checkbox' || / checked/.test(tag);
      if (isSent) fields.append(attribute(tag, 'name'), attribute(tag, 'value'));
    }
    for (const [, tag, text] of html.matchAll(/(<textarea[^>]*>)\n?([^<]*)/g)) {
      fields.append(attribute(tag, 'name'), decoded(text).replace(/\r\n?|\n/g, '\r\n'));
    }
    for (const select of matches(html, /<select.*?<\/select>/gs)) {
      const [option] = /<option[^>]* selected[^>]*>/.exec(select) ?? /<option[^>]*>/.exec(select)!;
      fields.append(attribute(select, 'name'), attribute(option, 'value'));
    }
    return { action: attribute(html, 'action'), fields };
  }

  submit(action: string, typed: Fields = {}, headers?: RequestHeaders) {
    const form = this.form(action);
    for (const [name, values] of Object.entries(typed)) {
      form.fields.delete(name);
      for (const value of [values ?? []].flat()) form.fields.append(name, value);
    }
    return this.visitor.send('POST', form.action, form.fields.toString(), headers);
  }

  /** As `submit`, for a form that can have a file. */
  upload(action: string, typed: Record<string, string | File> = {}) {
    const form = this.form(action);
    const parts = new FormData();
    for (const [name, value] of [...form.fields, ...Object.entries(typed)]) parts.set(name, value);
    return this.visitor.send('POST', form.action, parts);
  }
}

/** As much of a browser as the console needs: cookies and forms. It follows no redirect. */
export class Visitor {
  readonly cookies = new Map<string, string>();

  /** `prefix` is what a proxy in front would take off each path. */
  constructor(
    private readonly url: string,
    private readonly prefix = '',
  ) {}

  /** The header that it sends. */
  get cookie() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  get = (path: string, headers?: RequestHeaders) => this.send('GET', path, undefined, headers);

  async send(method: string, path: string, body?: string | FormData, headers: RequestHeaders = {}) {
    const response = await fetch(this.url + path.slice(this.prefix.length), {
      method,
      body,
      redirect: 'manual',
      headers: { accept: 'text/html', cookie: this.cookie, ...headers },
    });
    for (const set of response.headers.getSetCookie()) {
      const [name, value] = set.split(/[=;]/);
      if (set.includes('Max-Age=0')) this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
    return new Shown(this, response.status, response.headers, await response.text());
  }

  async signIn(clientId = 'admin', secret = ADMIN_SECRET) {
    const reply = await (await this.get(`${this.prefix}/console/sign-in`)).submit('sign-in', { clientId, secret });
    if (reply.status !== 303) throw new Error(`Signing in failed: ${reply.text}`);
    return this;
  }
}
