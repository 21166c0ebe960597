import { createHash } from 'node:crypto';
import { z } from 'zod';
import { ApiError } from '#contract';
import { decodeBody, parseJson } from '#rambase';
import { badSetting, type Environment } from '#runtime';
import { OIDC_RULE, type OidcRule, type WrittenRule } from './oidc-rule.js';

export const PERMISSIONS = [
  'templates:read',
  'templates:write',
  'repository:read',
  'repository:commit',
  'repository:deploy',
  'repository:approve',
  'access:read',
  'access:write',
  'access:check',
] as const;

export type Permission = (typeof PERMISSIONS)[number];

export interface Client {
  clientId: string;
  secretHash: Buffer;
  userId: number;
  name: string;
  /** The first is the default. */
  companies: string[];
  permissions: readonly Permission[];
}

/** An entry for an issuer's tokens. With a `userId` it is one machine, and without, each subject is a person. */
export interface OidcEntry extends Omit<Client, 'secretHash' | 'userId'> {
  oidc: OidcRule;
  userId?: number;
}

export interface ClientsFile {
  clients: Client[];
  oidcEntries: OidcEntry[];
}

export const ADMIN_CLIENT_ID = 'admin';

/** Normalizing takes time by the square of the length, on text that is made for it. */
const MAX_NORMALIZED_LENGTH = 1024;

/** A secret read from a file may end in a line break, and one system types å as one character and another as two. */
export function secretHashOf(secret: string): Buffer {
  const text = secret.trim();
  return createHash('sha256')
    .update(text.length > MAX_NORMALIZED_LENGTH ? text : text.normalize('NFC'))
    .digest();
}

const SETTING = 'ROLEBOOK_CLIENTS_FILE';

export function readClients(environment: Environment, companies: string[]): ClientsFile {
  const bytes = environment.file(SETTING);
  const file: ClientsFile = { clients: [], oidcEntries: [] };
  if (!bytes) return file;

  const { data: entries, error } = fileSchema(companies).safeParse(parsed(bytes));
  if (error) {
    const faults = error.issues.map(({ path, message }) => `${z.core.toDotPath(path) || 'the file'}: ${message}`);
    throw badSetting(SETTING, `is not valid. ${faults.join('; ')}`);
  }

  const ids = [ADMIN_CLIENT_ID, ...entries.map(({ clientId }) => clientId)];
  const taken = ids.find((id, index) => ids.indexOf(id) < index);
  if (taken) throw badSetting(SETTING, `has the clientId "${taken}", which is already taken`);

  for (const { secret, secretHash, oidc, name, ...rest } of entries) {
    const entry = { ...rest, name: name || rest.clientId };
    if (oidc) {
      const { subjectClaim, ...rule } = oidc;
      file.oidcEntries.push({ ...entry, oidc: { ...rule, subjectClaims: subjectClaimsOf(oidc.issuer, entries) } });
    } else {
      const hash = secret ? secretHashOf(secret) : Buffer.from(secretHash!.slice(-64), 'hex');
      file.clients.push({ ...entry, userId: entry.userId!, secretHash: hash });
    }
  }
  return file;
}

/** One issuer's entries must agree, or a person would have two ids. A machine's entry that names none follows the others. */
function subjectClaimsOf(issuer: string, entries: WrittenEntry[]): string[] | undefined {
  const named = entries
    .filter(({ oidc, userId }) => oidc?.issuer === issuer && (oidc.subjectClaim || !userId))
    .map(({ oidc }) => oidc!.subjectClaim);
  const [one, other] = new Set(named.map((claims) => claims?.join() ?? 'sub'));
  if (!other) return named.find(Boolean) ?? undefined;
  const problem = `knows the subjects of ${issuer} by both ${one} and ${other}, so one person would get two ids`;
  const advice = 'Give its entries the same subjectClaim. It may be a list to try in turn, such as ["uid","sub"]';
  throw badSetting(SETTING, `${problem}. ${advice}`);
}

function parsed(bytes: Buffer): unknown {
  try {
    return parseJson(decodeBody(bytes).trim());
  } catch (thrown) {
    const error = ApiError.from(thrown);
    if (!error) throw thrown;
    const [subject, detail = ''] = error.parameters;
    if (error.code === 'undecodable') throw badSetting(SETTING, `is not valid ${subject}. Save it as UTF-8`);
    if (error.code !== 'bodySyntax') throw badSetting(SETTING, `is not valid: ${error.message}`);

    // The parser quotes the text around a fault, which could be a secret.
    throw badSetting(SETTING, `is not valid JSON: ${detail.replace(/(^|, )(\.\.\.)?".*/s, '')}`);
  }
}

function fileSchema(companies: string[]): z.ZodType<WrittenEntry[]> {
  const text = z.string().trim();
  const quotedNumber = text.regex(/^\d+$/).transform(Number);
  const entry = z.strictObject({
    clientId: text.regex(/^[^\p{Cc}:]{1,200}$/u, 'must be 1 to 200 characters, without ":"'),
    secret: text.nullish(),
    secretHash: text
      .regex(/^((sha256:)?[\da-f]{64})?$/i, 'must be "sha256:" and the 64 hex digits of the secret\'s SHA-256')
      .nullish(),
    oidc: OIDC_RULE.nullish(),
    // Not null, which a script may write for an id that it lacks: a machine's entry would become one for people.
    userId: z.union([z.number(), quotedNumber], 'must be a whole number').pipe(z.int().min(1)).optional(),
    name: text.regex(/^\P{Cc}*$/u, 'must not hold control characters').nullish(),
    companies: z.array(text.toUpperCase().pipe(z.enum(companies))).min(1),
    permissions: z.array(text.toLowerCase().pipe(z.enum(PERMISSIONS))),
  });
  return z.array(
    entry
      .refine(
        ({ secret, secretHash, oidc }) => [secret, secretHash, oidc].filter(Boolean).length === 1,
        'needs either secret or secretHash, or else oidc',
      )
      .refine(({ userId, oidc }) => userId !== undefined || oidc, { path: ['userId'], error: 'must be a whole number' })
      .refine(({ userId, oidc, name }) => userId !== undefined || !oidc || !name, {
        path: ['name'],
        error: 'is for an entry with a userId. Leave it out, since people have their own names',
      }),
  );
}

type WrittenEntry = Omit<OidcEntry, 'oidc' | 'name'> &
  Partial<Record<'secret' | 'secretHash' | 'name', string | null>> & { oidc?: WrittenRule | null };
