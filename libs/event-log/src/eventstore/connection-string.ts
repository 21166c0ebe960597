import { readFileSync } from 'node:fs';

const PARTS = /^(?:esdb|kurrentdb)(\+discover)?:\/\/([^:]+:[^@]+@)?([^/?]+)\/*(?:\?(.*?)\/*)?$/;
const FILE_OPTIONS = ['tlsCAFile', 'userCertFile', 'userKeyFile'];
const OPTIONS = [
  ...FILE_OPTIONS,
  ...['tls', 'nodePreference', 'maxDiscoverAttempts', 'discoveryInterval', 'gossipTimeout', 'connectionName'],
  ...['defaultDeadline', 'throwOnAppendFailure', 'keepAliveInterval', 'keepAliveTimeout'],
];
/** The client would wait 5 s on each hung node, ten times over. The string's own values come later, and win. */
const DEFAULTS = ['gossipTimeout=1', 'maxDiscoverAttempts=1'];

export const INVALID = 'is not a valid connection string, such as esdb://host:2113?tls=false';

const UNENCODED =
  'has a user name or password that is not percent-encoded. Write %3A for a colon in it, %40 for @ and %25 for %';
const ENCODED_LOGIN = /^[^:]+:[^:]+$/;

/** Past the login, only an option's value can hold one. */
const STRAY_AT = /\/\/[^:]+:[^@]+@[^=]*@/;

const keyOf = (option: string): string => option.split('=')[0]!.trim().toLowerCase().replace(/[_-]/g, '');
const withPort = (host: string): string => (/:\d+$/.test(host) ? host : `${host}:2113`);

const valueOf = (option: string): string => option.replace(/^[^=]*=?/, '').trim();

export const usesTls = (url: string): boolean => !/[?&]\s*tls\s*=\s*false/i.test(url);

/** The client would cut a password short at its first colon. */
function isEncoded(login: string): boolean {
  try {
    decodeURIComponent(login);
    return ENCODED_LOGIN.test(login);
  } catch {
    return false;
  }
}

/** A connection string in the form that the client takes. No complaint quotes it, since it may hold a password. */
export class ConnectionString {
  readonly hosts: string[];
  private readonly scheme: string;
  private readonly login: string;
  private readonly options = [...DEFAULTS];

  constructor(url: string) {
    const [, discover = '', login = '', hosts, query] = PARTS.exec(url.trim()) ?? [];
    if (STRAY_AT.test(url) || (login && !isEncoded(login))) throw new Error(UNENCODED);
    if (!hosts) throw new Error(INVALID);
    if (hosts.includes('='))
      throw new Error('has an option with no ? before it. Write it as in esdb://host:2113?tls=false');
    [this.scheme, this.login, this.hosts] = [`esdb${discover}`, login, hosts.split(',').filter(Boolean)];

    for (const option of query?.split('&') ?? []) {
      if (keyOf(option) === 'tls' && !['true', 'false'].includes(valueOf(option))) {
        throw new Error('must give the option tls as tls=true or tls=false, with an & before the next option');
      }
      if (!/^[\w -]+=./.test(option)) throw new Error(INVALID);
      if (OPTIONS.some((name) => keyOf(name) === keyOf(option))) this.options.push(option);
      // The client's own warning prints the whole string, each time that it connects.
      else process.emitWarning(`The option ${option.split('=')[0]} of the EventStoreDB connection has no effect`);
    }
  }

  /** Leads to that one node, or else to whichever the string does. */
  to(node?: string): string {
    return node ? this.written('esdb', [node]) : this.written(this.scheme, this.hosts);
  }

  /** Leads to whichever node the others name, if the string has others. */
  avoiding(node: string | undefined): string {
    const others = this.hosts.filter((host) => withPort(host) !== node);
    return others.length > 0 ? this.written(this.scheme, others) : this.to();
  }

  /** The client says that a file is missing, but not which. */
  complaintAboutFiles(): string | undefined {
    for (const name of FILE_OPTIONS) {
      const path = valueOf(this.options.findLast((option) => keyOf(option) === keyOf(name)) ?? '');
      try {
        if (path) readFileSync(decodeURIComponent(path));
      } catch (error) {
        return `names ${path} as its ${name}, which cannot be read (${(error as NodeJS.ErrnoException).code})`;
      }
    }
    return undefined;
  }

  private written(scheme: string, hosts: string[]): string {
    return `${scheme}://${this.login}${hosts.join(',')}?${this.options.join('&')}`;
  }
}
