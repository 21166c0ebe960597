import { createHash } from 'node:crypto';
import { z } from 'zod';
import { decodeBody, parseJson } from '#rambase';
import { badSetting, type Environment } from '#relay';

export const PERMISSIONS = [
  'templates:read',
  'templates:write',
  'repository:read',
  'repository:commit',
  'repository:deploy',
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

export const ADMIN_CLIENT_ID = 'admin';

export const hashOf = (secret: string): Buffer => createHash('sha256').update(secret).digest();

const SETTING = 'ROLEBOOK_CLIENTS_FILE';

export function readClients(environment: Environment, companies: string[]): Client[] {
  const bytes = environment.file(SETTING);
  if (!bytes) return [];

  const { data: entries, error } = fileSchema(companies).safeParse(parsed(bytes));
  if (error) {
    const faults = error.issues.map(({ path, message }) => `${z.core.toDotPath(path) || 'the file'}: ${message}`);
    throw badSetting(SETTING, `is not valid. ${faults.join('; ')}`);
  }

  const ids = [ADMIN_CLIENT_ID, ...entries.map(({ clientId }) => clientId)];
  const taken = ids.find((id, index) => ids.indexOf(id) < index);
  if (taken) throw badSetting(SETTING, `has the clientId "${taken}", which is already taken`);

  return entries.map(({ secret, secretHash, name, ...client }) => ({
    ...client,
    name: name ?? client.clientId,
    secretHash: secret ? hashOf(secret) : Buffer.from(secretHash!.slice(-64), 'hex'),
  }));
}

function parsed(bytes: Buffer): unknown {
  try {
    return parseJson(decodeBody(bytes).trim());
  } catch (error) {
    // The parser quotes the text around a fault, which could be a secret.
    const cause = (error as Error).message.replace('The body is', 'is').replace(/, (\.\.\.)?".*/s, '');
    throw badSetting(SETTING, cause.startsWith('is') ? cause : `is not valid: ${cause}`);
  }
}

function fileSchema(companies: string[]): z.ZodType<(Omit<Client, 'secretHash' | 'name'> & Credentials)[]> {
  const client = z.strictObject({
    clientId: z.string().regex(/^[^\p{Cc}:]{1,200}$/u, 'must be 1 to 200 characters, without ":"'),
    secret: z.string().min(1).optional(),
    secretHash: z
      .string()
      .regex(/^(sha256:)?[\da-f]{64}$/i, 'must be "sha256:" and the 64 hex digits of the secret\'s SHA-256')
      .optional(),
    userId: z.int().min(1),
    name: z.string().optional(),
    companies: z.array(z.string().toUpperCase().pipe(z.enum(companies))).min(1),
    permissions: z.array(z.enum(PERMISSIONS)),
  });
  return z.array(
    client.refine(({ secret, secretHash }) => !secret !== !secretHash, 'needs either secret or secretHash'),
  );
}

type Credentials = Partial<Record<'secret' | 'secretHash' | 'name', string>>;
