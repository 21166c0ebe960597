import { Visitor } from '../console/visitor.js';
import { Api } from '../support/api.js';
import type { Instance } from '../support/instance.js';
import type { Issuer } from '../support/issuer.js';
import { ALL_PERMISSIONS } from '../support/server.js';

export const READING = ['templates:read', 'repository:read'];

/** An entry for the people of the group that it is named after. */
export const groupEntry = (
  issuer: Issuer,
  group: string,
  companies = ['DEV', 'PROD'],
  permissions = ALL_PERMISSIONS,
) => ({
  clientId: group,
  oidc: issuer.rule({ groups: group }),
  companies,
  permissions,
});

export const bearing = async ({ url }: Instance, token: string | Promise<string>) => new Api(url, await token);

/** Goes to the issuer and logs in there. Gives the path that the issuer sends the browser back to. */
export async function issuersAnswer(visitor: Visitor, issuer: Issuer, account: string, start = '/console/sign-on') {
  const there = new Visitor(issuer.url);
  const pathOf = (location: string | null) => location!.replace(/^http:\/\/[^/]*/, '');
  const form = await there.get(pathOf((await visitor.get(start)).location));
  const loggedIn = await there.send('POST', pathOf(form.location), new URLSearchParams({ account }).toString());
  return pathOf((await there.get(pathOf(loggedIn.location))).location);
}

export async function signedOn({ url }: Instance, issuer: Issuer, account: string) {
  const visitor = new Visitor(url);
  const reply = await visitor.get(await issuersAnswer(visitor, issuer, account));
  if (reply.status !== 303) throw new Error(`Signing on failed: ${reply.text}`);
  return visitor;
}

/** Another browser with the same cookies. */
export function copyOf(visitor: Visitor, { url }: Instance) {
  const copy = new Visitor(url);
  for (const [name, value] of visitor.cookies) copy.cookies.set(name, value);
  return copy;
}
