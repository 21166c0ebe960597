import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startInstance, type Instance } from './instance.js';
import { temporaryFolder, type Env } from './processes.js';
import { times } from './times.js';

export const TEMPLATES = '/system/role-templates';
export const DUTIES = '/system/duties';
export const MODULES = '/system/modules';
export const REPOSITORY = '/system/repository';
export const IMPORTS = '/system/repository/imports';
export const SPREADSHEETS = '/system/spreadsheet-imports';
export const HISTORY = '/system/history';

export const ALL_PERMISSIONS = [
  'templates:read',
  'templates:write',
  'repository:read',
  'repository:commit',
  'repository:deploy',
  'repository:approve',
  'access:read',
  'access:write',
  'access:check',
];

interface Options {
  log?: { env: Env };
  /** How many empty companies the tests will take. DEV and PROD are there besides. */
  companies?: number;
  /** Entries of the clients file. Each has every right unless it says otherwise, and the secret `secretOf` gives. */
  clients?: { clientId: string; [field: string]: unknown }[];
  env?: Env;
}

export const secretOf = (clientId: string) => `the secret of ${clientId}`;

export function fileWith(content: string | Buffer) {
  const path = join(temporaryFolder(), 'file.json');
  writeFileSync(path, content);
  return path;
}

export const clientsFile = (entries: object[]) => ({ ROLEBOOK_CLIENTS_FILE: fileWith(JSON.stringify(entries)) });

/** One server for the enclosing `describe`. A start is slow, so tests keep apart by taking a company each. */
export function useServer({ log, companies = 0, clients = [], env }: Options = {}) {
  const unused = times(companies, (index) => `C${index + 1}`);
  const names = ['DEV', 'PROD', ...unused];
  const entries = clients.map((client, index) => ({
    secret: secretOf(client.clientId),
    userId: 100001 + index,
    companies: names,
    permissions: ALL_PERMISSIONS,
    ...client,
  }));

  let instance: Instance;
  beforeAll(async () => {
    instance = await startInstance({
      ROLEBOOK_COMPANIES: names.join(),
      ...clientsFile(entries),
      ...log?.env,
      ...env,
    });
  });
  afterAll(() => instance?.kill());

  return {
    get instance() {
      return instance;
    },
    /** The admin, with no `$db`. */
    get api() {
      return instance.api;
    },
    emptyCompany() {
      if (unused.length === 0) throw new Error('Ask useServer for more companies');
      return instance.api.in(unused.shift()!);
    },
    as: (clientId: string) => instance.api.logIn(clientId, secretOf(clientId)),
  };
}
