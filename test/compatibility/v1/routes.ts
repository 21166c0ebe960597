import type { Api } from '../../support/api.js';
import { REPOSITORY, TEMPLATES } from '../../support/server.js';
import type { Transcript } from '../transcript.js';

const [BUYER, PAYROLL, TEMPORARY] = [100000, 100001, 100002].map((id) => `${TEMPLATES}/${id}`);

function asXml(value, name = ''): string {
  const tag = name.replace(/^./, (first) => first.toUpperCase());
  if (value === null) return `<${tag} xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/>`;
  const inner =
    typeof value === 'object'
      ? Object.entries(value).map(([key, item]) => asXml(item, Array.isArray(value) ? 'item' : key))
      : [`${value}`.replaceAll('&', '&amp;').replaceAll('<', '&lt;')];
  return name ? `<${tag}>${inner.join('')}</${tag}>` : inner.join('');
}

/** Every route under `/system`, with its main refusals, in one format. It needs two empty companies. */
export async function tourRoutes(transcript: Transcript, source: Api, target: Api, format: 'json' | 'xml') {
  const speaker = (api: Api) => (method: string, path: string, body?: object, headers?: Record<string, string>) => {
    const address = `${path}${path.includes('?') ? '&' : '?'}$format=${format}`;
    return transcript.http(api, method, address, body && format === 'xml' ? asXml(body) : body, headers);
  };
  const [say, sayInTarget] = [speaker(source), speaker(target)];

  await define(say);
  await makeTemplates(say);
  await readLists(say);
  await commitAndDeploy(say);

  const bundleOf = async (commitId) => (await source.ok('GET', `${REPOSITORY}/bundle?commitId=${commitId}`)).bundle;
  await importBundles(sayInTarget, await bundleOf(1), await bundleOf(2));

  for (const path of [
    '/system/sessions/current',
    '/system/users/100000',
    '/system/users/7',
    '/system/error-messages/109048?$lang=swe',
    '/system/error-messages/1',
    '/system/domain-values/applicable-values?object=RoleTemplate&field=RequiredUserLevel&$lang=nob',
    '/system/domain-values/applicable-values?object=Duty&field=Colour',
    '/system/events?after=3&$top=2',
    '/system/events?after=3&$top=1&logid=another',
    '/system/events?$top=$max',
  ]) {
    await say('GET', path);
  }
  await sayInTarget('GET', '/system/events?$top=$max');
}

async function define(say) {
  for (const [list, one] of [
    ['/system/modules', 'module'],
    ['/system/duties', 'duty'],
  ]) {
    await say('POST', list, { [one]: { name: ' Purchasing ' } });
    await say('POST', list, { [one]: { name: 'PURCHASING' } });
    await say('POST', list, { [one]: { name: 'Spare', description: 'Not needed' } });
    await say('PUT', `${list}/100000`, { [one]: { description: 'Orders & <suppliers>' } });
    await say('GET', `${list}/100000?$showDomainDescriptions=true`);
    await say('GET', `${list}?$orderby=Name desc`);
    await say('DELETE', `${list}/100001`);
    await say('GET', `${list}/100001`);
  }
  await say('POST', '/system/duties', { duty: { name: 'Approve', requiredUserLevel: 300 } });
}

async function makeTemplates(say) {
  const buyer = { roleTemplate: { name: 'Buyer', requiredModule: { moduleId: 100000 } } };
  const key = { 'idempotency-key': 'buyer' };
  const etag = (await say('POST', TEMPLATES, buyer, key)).headers.get('etag');
  await say('POST', TEMPLATES, buyer, key);
  await say('POST', TEMPLATES, { roleTemplate: { name: 'Seller' } }, key);
  await say('POST', `${TEMPLATES}?$lang=nob`, buyer);
  await say('POST', TEMPLATES, { roleTemplate: { name: ' ', type: 9, colour: 'red' } });
  await say('POST', TEMPLATES, { roleTemplate: { name: 'Lønn', description: 'Two\nlines', type: 2 } });
  await say('POST', `${TEMPLATES}?$select=RoleTemplateId`, { roleTemplate: { name: 'Temporary' } });

  await say('POST', `${BUYER}/duties`, { duty: { dutyId: 100002 } });
  await say('PUT', BUYER, { roleTemplate: { requiredUserLevel: 300 } }, { 'if-match': etag });
  await say('PUT', BUYER, { roleTemplate: { description: 'Stale' } }, { 'if-match': etag });
  for (const dutyId of [100000, 100002, 100001]) await say('POST', `${BUYER}/duties`, { duty: { dutyId } });
  await say('PUT', BUYER, { roleTemplate: { requiredUserLevel: 200 } });
  await say('PUT', BUYER, { roleTemplate: { requiredUserLevel: null } });
  await say('PUT', '/system/duties/100002', { duty: { requiredUserLevel: 500 } });
  await say('DELETE', '/system/duties/100000');
  await say('DELETE', '/system/modules/100000');
  await say('GET', `${BUYER}/duties`);
  await say('GET', `${BUYER}?$showDomainDescriptions=true&$lang=swe&$useMinimumVersion=5`);
  await say('GET', `${BUYER}?$useMinimumVersion=99`);
}

async function readLists(say) {
  const first = await say('GET', `${TEMPLATES}?$orderby=Name&$top=2&$inlinecount=allpages`);
  await say('GET', `${TEMPLATES}?$pageKey=${/nextPageKey(?:":"|>)([\w-]+)/i.exec(first.text)![1]}`);
  await say('GET', `${TEMPLATES}?$skip=2&$select=Name,RequiredModule/Name,IsChanged`);
  for (const filter of [
    "Name eq 'b*,L?NN' and IsChanged eq true",
    "substringof('line',Description) or RequiredUserLevel in (300,500)",
    "Name gt 'a*'",
    "Name eq '?*'",
    "Name eq '*a*b*'",
    'Colour eq 1',
    'Name eq',
  ]) {
    await say('GET', `${TEMPLATES}?$select=Name&$filter=${filter}`);
  }
}

async function commitAndDeploy(say) {
  const commit = (fields) => say('POST', `${REPOSITORY}/commits`, { commit: fields });
  await say('GET', `${REPOSITORY}/bundle`);
  const { position } = await say('GET', `${REPOSITORY}/changes`);
  await commit({ message: 'Too early', reviewedAt: position - 1 });
  await commit({ message: 'First roles', reviewedAt: position });
  await commit({ message: 'Nothing' });

  await say('DELETE', `${BUYER}/duties/100002`);
  await say('DELETE', `${BUYER}/duties/100002`);
  await say('DELETE', TEMPORARY);
  await say('GET', TEMPORARY);
  await say('PUT', PAYROLL, { roleTemplate: { name: 'Payroll', description: null } });
  await commit({ message: 'Narrow the buyer', roleTemplateIds: [100000, 100002] });
  await say('POST', `${PAYROLL}/discard`);

  await say('GET', `${REPOSITORY}/commits`);
  await say('GET', `${REPOSITORY}/commits/2`);
  await say('GET', `${REPOSITORY}/commits/3`);
  for (const commitId of [1, 1]) await say('POST', `${REPOSITORY}/deployments`, { deployment: { commitId } });
  await say('GET', `${REPOSITORY}/pending-deployments`);
  await say('GET', `${REPOSITORY}/bundle?commitId=1`);
  await say('GET', `${REPOSITORY}/bundle`);

  await say('POST', `${TEMPORARY}/restore`, { restore: { commitId: 1 } });
  await say('POST', `${TEMPORARY}/discard`);
  await say('GET', `${BUYER}/history`);
  await say('GET', `${BUYER}?asOf=2999-01-01`);
  await say('GET', `${BUYER}?asOf=2000-01-01`);
  await say('GET', TEMPLATES);
}

async function importBundles(say, first, second) {
  const send = (bundle, options = {}) => say('POST', `${REPOSITORY}/imports`, { import: { bundle, ...options } });
  await say('POST', TEMPLATES, { roleTemplate: { name: 'Temporary' } });
  await send(first, { dryRun: true });
  await send(first);
  await send(first);

  await say('PUT', `${TEMPLATES}/100001`, { roleTemplate: { description: 'Edited in the target' } });
  await send(second, { dryRun: true });
  await send(second);
  await send(second, { force: true });
  await send(first);
  await send({ formatVersion: 1, roleTemplates: [{ name: 'Clerk', duties: ['Purchasing'] }] });
  await say('GET', TEMPLATES);
  await say('GET', '/system/duties');
}
