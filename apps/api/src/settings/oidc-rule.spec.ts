import { Environment } from '#runtime';
import { fileWith } from '../../../../test/support/server.js';
import { authorIdOf } from '../login/sign-on/person.js';
import { readSettings } from './settings.js';

const ISSUER = 'https://login.example.com/realms/main';
const CONSOLE = {
  ROLEBOOK_OIDC_ISSUER: `${ISSUER}/`,
  ROLEBOOK_OIDC_CLIENT_ID: 'rolebook',
  ROLEBOOK_OIDC_CLIENT_SECRET: 'secret',
};

const entry = (rule: object = {}, fields: object = {}) => ({
  oidc: { issuer: ISSUER, audience: 'rolebook', claims: { groups: 'editors' }, ...rule },
  companies: ['DEV'],
  permissions: [],
  ...fields,
});

function read(entries: object[], variables = {}) {
  const file = fileWith(JSON.stringify(entries.map((one, index) => ({ clientId: `entry ${index}`, ...one }))));
  return readSettings(new Environment({ ROLEBOOK_CLIENTS_FILE: file, ...variables }));
}

describe('an entry for an issuer', () => {
  it.each([`${ISSUER}/`, ' HTTPS://Login.Example.com:443/realms/main'])('takes %j for the same issuer', (issuer) => {
    expect(read([entry({ issuer })]).oidcEntries[0].oidc.issuer).toBe(ISSUER);
  });

  it('gives a person an id that no release may change', () => {
    expect(authorIdOf({ issuer: ISSUER, subject: 'subject-1', name: 'Any' })).toBe(1995978521);
  });

  it("knows a machine's subject by the claim that the people's entries name", () => {
    const { oidcEntries } = read([entry({}, { userId: 7 }), entry({ subjectClaim: 'oid' })]);
    expect(oidcEntries.map(({ oidc }) => oidc.subjectClaims)).toEqual([['oid'], ['oid']]);
  });

  it.each([
    ['claims: must not be empty', [entry({ claims: {} })]],
    ['claims.groups: must not be empty', [entry({ claims: { groups: ' ' } })]],
    ['claims.groups: must be one text', [entry({ claims: { groups: ['a', 'b'] } })]],
    ['oidc.audience', [entry({ audience: undefined })]],
    ['issuer: must be an https:// URL', [entry({ issuer: 'http://login.example.com' })]],
    ['issuer: must be an https:// URL', [entry({ issuer: 'http://127.0.0.1.example.com' })]],
    ['issuer: must end before', [entry({ issuer: `${ISSUER}/.well-known/openid-configuration` })]],
    ['subjectClaim[0]: must be an id that lasts', [entry({ subjectClaim: 'email' })]],
    ['subjectClaim[1]: must be an id that lasts', [entry({ subjectClaim: ['uid', 'user.email'] })]],
    ['oidc.subjectClaim', [entry({ subjectClaim: [] })]],
    ['as in realm_access.roles', [entry({ claims: { realm_access: { roles: 'editor' } } })]],
    ['such as ["uid","sub"]', [entry(), entry({ audience: 'api', subjectClaim: 'uid' })]],
    ['"claim"', [entry({ claim: {} })]],
    ['or else oidc', [entry({}, { secret: 'a secret', userId: 7 })]],
    ['[0].userId', [entry({}, { oidc: undefined, secret: 'a secret' })]],
    ['[0].userId', [entry({}, { userId: null })]],
    ['name: is for an entry with a userId', [entry({}, { name: 'Editors' })]],
    ['by both sub and oid', [entry(), entry({ issuer: `${ISSUER}/`, subjectClaim: 'oid' })]],
    ['by both sub and oid', [entry(), entry({ subjectClaim: 'oid' }, { userId: 7 })]],
  ])('is refused with "%s"', (cause, entries) => {
    expect(() => read(entries)).toThrow(/^ROLEBOOK_CLIENTS_FILE /);
    expect(() => read(entries)).toThrow(cause);
  });
});

describe("the console's issuer", () => {
  it('is asked for the scope that is set, beside its own', () => {
    const { signOn } = read([entry()], { ...CONSOLE, ROLEBOOK_OIDC_SCOPE: 'openid groups,offline_access' });
    expect(signOn).toMatchObject({ issuer: ISSUER, scope: 'openid profile groups offline_access' });
  });

  it.each([
    [{ ROLEBOOK_OIDC_CLIENT_SECRET: '' }, 'ROLEBOOK_OIDC_CLIENT_SECRET must be set'],
    [{ ROLEBOOK_OIDC_ISSUER: 'login.example.com' }, 'ROLEBOOK_OIDC_ISSUER must be an https:// URL'],
    [{ ROLEBOOK_OIDC_AUTH_METHOD: 'none' }, 'one of client_secret_basic, client_secret_post'],
    [{ ROLEBOOK_OIDC_PARAMETERS: 'consent' }, 'such as prompt=consent&access_type=offline'],
    [{ ROLEBOOK_OIDC_PARAMETERS: 'prompt=consent,access_type=offline' }, 'such as prompt=consent&'],
    [{ ROLEBOOK_OIDC_PARAMETERS: 'prompt=consent&state=1' }, 'must not have state'],
    [{ ROLEBOOK_OIDC_CLIENT_ID: 'another' }, 'ROLEBOOK_OIDC_ISSUER would let nobody in'],
  ])('is refused with %j', (change, cause) => {
    expect(() => read([entry()], { ...CONSOLE, ...change })).toThrow(cause);
  });
});
