import { gzipSync } from 'node:zlib';
import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { TEMPLATES, useServer } from '../support/server.js';

const NAME = 'Lønn & réception';
const FIELDS = { name: NAME, type: 2, requiredUserLevel: 300, requiredModule: { moduleId: 100000 } };
const JSON_BODY = JSON.stringify({ roleTemplate: FIELDS }, null, 2);
const XML_BODY = `<RoleTemplate>
  <Name>Lønn &amp; réception</Name>
  <Type>2</Type>
  <RequiredUserLevel>300</RequiredUserLevel>
  <RequiredModule><ModuleId>100000</ModuleId></RequiredModule>
</RoleTemplate>`;

const BOM = '\ufeff';
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>\n${XML_BODY}`;

type Case = [how: string, body: string | Buffer | object, contentType?: string];

const savedEveryWay = (format: string, text: string): Case[] => [
  [`${format} with no content type`, text],
  [`${format} with curl's content type`, text, 'application/x-www-form-urlencoded'],
  [`${format} with a garbled content type`, text, 'json;;'],
  [`${format} with Windows line ends and blank lines around it`, `\n${text}\n\n`.replaceAll('\n', '\r\n')],
  [`${format} with a byte-order mark`, BOM + text],
  [`${format} in UTF-16 from PowerShell`, utf16le(BOM + text), `application/${format}; charset=utf-8`],
  [`${format} in big-endian UTF-16`, utf16le(BOM + text).swap16()],
  [`${format} in UTF-16 with no mark`, utf16le(text), `application/${format}; charset=utf-16`],
  [`${format} in a declared code page`, latin1(text), `application/${format}; Charset="Windows-1252"`],
  [`${format} in UTF-8 that is declared as ASCII`, text, `application/${format}; charset=us-ascii`],
  [`${format} with decomposed letters`, text.normalize('NFD')],
  [`${format} with keys in upper case`, text.replace(/"\w+":|<\/?\w+>/g, (key) => key.toUpperCase())],
];

const SAME_AS_CLEAN: Case[] = [
  ...savedEveryWay('json', JSON_BODY),
  ...savedEveryWay('xml', XML_BODY),
  ['bare JSON', FIELDS],
  ['numbers as text', { ...FIELDS, type: '02', requiredUserLevel: ' 300 ', requiredModule: { moduleId: '100000.0' } }],
  ['read-only fields', { ...FIELDS, roleTemplateId: 7, status: 4, repository: { scope: 'GLOBAL' } }],
  ['XML under a JSON content type', XML_BODY, 'application/json'],
  ['XML that declares its code page', latin1(declared('ISO-8859-1'))],
  ["UTF-8 that .NET's StringWriter declared as UTF-16", declared('utf-16')],
  ['UTF-8 that is declared as Unicode', declared('Unicode')],
  ['UTF-8 that is declared as UCS-2', declared('ISO-10646-UCS-2')],
  ["UTF-8 under the C locale's name for ASCII", JSON_BODY, 'application/json; charset=ANSI_X3.4-1968'],
  ['XML with a default namespace', XML_BODY.replace('>', ' xmlns="urn:x">')],
  ['XML with prefixes', XML_BODY.replace(/<(\/?)/g, '<$1r:').replace('>', ' xmlns:r="urn:x">')],
  ['XML with CDATA and comments', XML_BODY.replace('&amp;', '<![CDATA[&]]><!-- and -->')],
  ['XML with padded values', XML_BODY.replace(/>(\w[^<]*)</g, '>\n  $1\n<')],
];

describeOnEachLog('bodies', (log) => {
  const server = useServer({ log });
  beforeAll(() => server.api.createModule('Finance'));

  // As bytes, since fetch gives a string a content type.
  const post = (body: Case[1], contentType?: string) =>
    server.api.post(
      TEMPLATES,
      typeof body === 'string' ? Buffer.from(body) : body,
      contentType ? { 'content-type': contentType } : {},
    );

  async function created(body: Case[1], contentType?: string) {
    const reply = await post(body, contentType);
    expect(reply.body).toHaveProperty('roleTemplate');
    await server.api.ok('DELETE', reply.headers.get('location')!);
    return reply.body.roleTemplate;
  }

  it.each(SAME_AS_CLEAN.map(([how, ...sent]) => [how, sent] as const))('reads %s', async (_, sent) => {
    expect(await created(...sent)).toMatchObject({ ...FIELDS, status: 1, repository: { scope: 'LOCAL' } });
  });

  it.each([
    { name: 'A', description: null, type: null, requiredUserLevel: null, requiredModule: null },
    { name: 'A', description: '', type: '', requiredUserLevel: '', requiredModule: '' },
    { name: 'A', requiredModule: { moduleId: '', name: '' } },
    '<RoleTemplate><Name>A</Name><Description/><Type/><RequiredUserLevel> </RequiredUserLevel><RequiredModule/></RoleTemplate>',
    '<RoleTemplate xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><Name>A</Name><Type i:nil="true"/></RoleTemplate>',
  ])('gives the defaults for %j', async (body) => {
    const defaults = { description: null, type: 1, requiredUserLevel: 200, requiredModule: { moduleId: null } };
    expect(await created(body)).toMatchObject(defaults);
  });

  it('keeps a name that looks like a number as text', async () => {
    expect((await created('<RoleTemplate><Name>007</Name></RoleTemplate>')).name).toBe('007');
  });

  it.each<[string, Case[1], number, string]>([
    ['a code page that is not declared', latin1(JSON_BODY), 900042, 'UTF-8'],
    ['UTF-16 that is cut short', utf16le(BOM + JSON_BODY).subarray(0, -1), 900042, 'UTF-16'],
    ['UTF-16 that has no mark and is not declared', utf16le('{"name":"A"}'), 900042, 'declare its charset'],
    ['UTF-32', Buffer.from('fffe00007b0000007d000000', 'hex'), 900042, 'Save it as UTF-8'],
    ['an unknown encoding', declared('klingon'), 900043, 'klingon'],
    ['a DTD', `<!DOCTYPE RoleTemplate [<!ENTITY e "x">]>${XML_BODY}`, 900046, 'DTD'],
    ['no body', '', 900044, 'roleTemplate'],
    ['a list', [FIELDS], 900044, 'roleTemplate'],
    ['null', 'null', 900044, 'roleTemplate'],
    ['another root', '<Duty><Name>A</Name></Duty>', 900044, 'RoleTemplate'],
    ['a trailing comma', '{"name":"A",}', 900045, 'JSON'],
    ['an element that is not closed', '<RoleTemplate><Name>A</RoleTemplate>', 900045, 'XML'],
    ['an unknown element', XML_BODY.replaceAll('RequiredUserLevel', 'Level'), 900048, 'Level'],
    ['an unknown field in a group', { name: 'A', requiredModule: { id: 1 } }, 900048, 'requiredModule.id'],
    ['a field beside the wrapper', { roleTemplate: { name: 'A' }, requiredUserLevel: 500 }, 900048, 'UserLevel'],
    ['a field named __proto__', '{"name":"A","__proto__":{"type":2}}', 900048, '__proto__'],
    ['a field as an attribute', XML_BODY.replace('>', ' RequiredUserLevel="500">'), 900055, 'RequiredUserLevel'],
    ['a field twice', '{"name":"A","type":1,"type":2}', 900008, 'type'],
    ['a field in two spellings', { name: 'A', type: 1, Type: 2 }, 900008, 'type'],
    ['a number whose separator is ambiguous', { name: 'A', requiredUserLevel: '300.000' }, 900050, 'UserLevel'],
    ['a group where text belongs', { name: { text: 'A' } }, 900049, 'name'],
  ])('refuses %s, naming the cause', async (_, body, id, cause) => {
    const position = await positionOf(server.api);
    expectRefusal(await post(body), 400, id, cause);
    expect(await positionOf(server.api)).toBe(position);
  });

  it('refuses a compressed body, naming the cause', async () => {
    const reply = await server.api.post(TEMPLATES, gzipSync(JSON_BODY), { 'content-encoding': 'gzip' });
    expectRefusal(reply, 415, 900041, 'gzip');
  });

  it('reads a bundle however it was saved, and in XML', async () => {
    const api = server.api.in('PROD');
    const requiredModule = { moduleId: await api.createModule('Økonomi') };
    await api.createTemplate(NAME, { requiredModule }, [await api.createDuty('Pay'), await api.createDuty('007')]);
    await api.createTemplate('No duties');
    await api.commit();
    const exported = async (format: string) => (await api.get(`/system/repository/bundle?$format=${format}`)).text;
    const dryRun = (body: unknown) => server.api.ok('POST', '/system/repository/imports', body);

    const json = (await exported('json')).replace('{', '{"dryRun":"True",');
    const xml = `<Import><DryRun>true</DryRun>${(await exported('xml')).replace(/<\?.*?\?>/, '')}</Import>`;
    const clean = await dryRun(json);
    expect(clean.import).toMatchObject({ changes: Array(5).fill({ kind: 'created' }), conflicts: [] });
    expect(await dryRun(utf16le(BOM + json.normalize('NFD')))).toEqual(clean);
    expect(await dryRun(xml)).toEqual(clean);
  });
});
