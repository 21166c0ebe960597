import { resolve } from 'node:path';
import { z } from 'zod';
import { isStreamPrefix } from '#event-log';
import { timeZoneNamed } from '#rambase';
import { readKafkaSettings, type KafkaSettings } from '#relay';
import { badSetting, baseUrl, type Environment } from '#runtime';
import { readClients, type ClientsFile } from './clients-file.js';
import { readSignOnSettings, type SignOnSettings } from './sign-on-settings.js';

/** Keeps a token's life within what a timer can wait for. */
export const MAX_TOKEN_SECONDS = 2_000_000;

export interface StoreSettings {
  dataDir: string;
  companies: string[];
  eventStoreUrl: string | undefined;
  streamPrefix: string | undefined;
  /** Unset secrets are generated, and kept in the data folder. */
  adminSecret: string | undefined;
  tokenSecret: string | undefined;
}

export interface Settings extends StoreSettings, ClientsFile {
  port: number;
  host: string;
  publicUrl: string | undefined;
  /** The addresses and ranges whose X-Forwarded headers count. */
  trustedProxies: string[] | undefined;
  tokenSeconds: number;
  signOn: SignOnSettings | undefined;
  /** Where a date, or a time without an offset, is meant in an assignment or a question about grants. */
  timeZone: string;
  maxStaleSeconds: number;
  /** Where no version comes into force without a second person. */
  approvalCompanies: string[];
  kafka: KafkaSettings | undefined;
}

export function readStoreSettings(environment: Environment): StoreSettings {
  const expected = 'a comma list of names of letters, digits, "-" and "_"';
  const companies = environment.list('ROLEBOOK_COMPANIES', /^[a-z\d][\w-]{0,63}$/i, expected) ?? ['DEV', 'PROD'];
  const eventStoreUrl = environment.text('ROLEBOOK_EVENTSTORE_URL');
  if (eventStoreUrl && !/^(esdb|kurrentdb)(\+discover)?:\/\/./.test(eventStoreUrl)) {
    throw badSetting('ROLEBOOK_EVENTSTORE_URL', 'must be an esdb:// or kurrentdb:// connection string');
  }
  const streamPrefix = environment.text('ROLEBOOK_STREAM_PREFIX');
  if (streamPrefix && !isStreamPrefix(streamPrefix)) {
    const words =
      'lower-case words such as rolebook-test2, each with a letter first, and none of them "register" or "aside"';
    throw badSetting('ROLEBOOK_STREAM_PREFIX', `must be at most 64 characters of ${words}, not "${streamPrefix}"`);
  }
  return {
    dataDir: resolve(environment.text('ROLEBOOK_DATA_DIR') ?? 'data'),
    // In upper case, so that a company keeps its events however the setting spells it.
    companies: [...new Set(companies.map((company) => company.toUpperCase()))],
    eventStoreUrl,
    streamPrefix,
    adminSecret: environment.text('ROLEBOOK_ADMIN_SECRET'),
    tokenSecret: environment.text('ROLEBOOK_TOKEN_SECRET'),
  };
}

export function assertSharedSecrets({ adminSecret, tokenSecret }: StoreSettings): void {
  const unset = (!adminSecret && 'ROLEBOOK_ADMIN_SECRET') || (!tokenSecret && 'ROLEBOOK_TOKEN_SECRET');
  if (unset) throw badSetting(unset, 'must be set with EventStoreDB, since instances share it');
}

export function readSettings(environment: Environment): Settings {
  const store = readStoreSettings(environment);
  const clientsFile = readClients(environment, store.companies);
  const publicUrl = environment.text('ROLEBOOK_PUBLIC_URL');
  // It would end the path of the console's cookies.
  if (publicUrl?.includes(';')) throw badSetting('ROLEBOOK_PUBLIC_URL', 'must not have a ; in it');
  if (store.eventStoreUrl) assertSharedSecrets(store);
  else if (store.streamPrefix) throw badSetting('ROLEBOOK_STREAM_PREFIX', 'has no use without ROLEBOOK_EVENTSTORE_URL');

  return {
    ...store,
    port: environment.integer('PORT', 0, 65535) ?? 3000,
    host: environment.text('HOST') ?? '127.0.0.1',
    publicUrl: publicUrl && baseUrl('ROLEBOOK_PUBLIC_URL', publicUrl),
    trustedProxies: readTrustedProxies(environment),
    tokenSeconds: environment.integer('ROLEBOOK_TOKEN_SECONDS', 1, MAX_TOKEN_SECONDS) ?? 3600,
    ...clientsFile,
    signOn: readSignOnSettings(environment, clientsFile.oidcEntries),
    timeZone: readTimeZone(environment),
    maxStaleSeconds: environment.integer('ROLEBOOK_MAX_STALE_SECONDS', 1, 2_000_000) ?? 60,
    approvalCompanies: readApprovalCompanies(environment, store.companies),
    kafka: readKafkaSettings(environment),
  };
}

/** A mistyped name would leave the company that was meant without approvals. */
export function readApprovalCompanies(environment: Environment, companies: string[]): string[] {
  const name = 'ROLEBOOK_APPROVAL_COMPANIES';
  const named = environment.list(name, /./, 'a comma list of companies') ?? [];
  const unknown = named.find((company) => !companies.includes(company.toUpperCase()));
  if (unknown) throw badSetting(name, `must name some of ${companies.join(', ')}, not "${unknown}"`);
  return named.map((company) => company.toUpperCase());
}

function readTrustedProxies(environment: Environment): string[] | undefined {
  // Fastify takes no range that holds every address.
  const proxy = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]).refine((range) => !range.endsWith('/0'));
  const expected = 'a comma list of IP addresses or ranges short of /0, such as 127.0.0.1,10.0.0.0/8';
  return environment.list('ROLEBOOK_TRUSTED_PROXIES', { test: (item) => proxy.safeParse(item).success }, expected);
}

function readTimeZone(environment: Environment): string {
  const name = environment.text('ROLEBOOK_TIME_ZONE') ?? 'UTC';
  const timeZone = timeZoneNamed(name);
  if (!timeZone) throw badSetting('ROLEBOOK_TIME_ZONE', `must be a time zone such as Europe/Oslo, not "${name}"`);
  return timeZone;
}
