// A program that uses all that the package exports, and prints what each call gave.
import process from 'node:process';

const [entry, url, clientSecret] = process.argv.slice(2);
const { ErrorId, promote, RolebookClient, RolebookError } = await import(entry);

const results = [['ErrorId', ErrorId]];
const failure = (error) => ({ ...error, isOurs: error instanceof RolebookError, isTransient: error.isTransient });
const clientOf = (company) => new RolebookClient({ url, clientId: 'admin', clientSecret, company });
const [source, target] = [clientOf('SOURCE'), clientOf('TARGET')];

async function call(method, ...args) {
  const result = await source[method](...args).catch(failure);
  results.push([`client.${method}`, result ?? null]);
  return result;
}

await call('session');
const { moduleId } = await call('createModule', { name: 'Finance' });
const { dutyId } = await call('createDuty', { name: 'Pay', requiredUserLevel: 100 });
await call('updateModule', moduleId, { description: 'Money' });
await call('updateDuty', dutyId, { description: 'Pays' });
await call('modules');
await call('duties', { filter: "Name eq 'P*'" });

const { roleTemplateId: id, etag } = await call('createRoleTemplate', { name: 'Clerk' }, { idempotencyKey: 'clerk' });
await call('createRoleTemplate', { name: 'clerk' });
await call('addDuty', id, dutyId, { ifMatch: etag });
await call('updateRoleTemplate', id, { type: 2 }, { ifMatch: etag });
await call('updateRoleTemplate', id, { requiredModule: { moduleId } });
await call('roleTemplate', id);
await call('roleTemplateAsOf', id, new Date('2999-01-01'));
await call('roleTemplates', { orderBy: 'Name desc', limit: 1 });
await call('dutiesOf', id);

const { position } = await call('changes');
const { commitId } = await call('commit', { message: 'Add the clerk', reviewedAt: position });
await call('commits');
await call('commitWithChanges', commitId);
await call('pendingDeployments');
for (const dryRun of [true, false]) {
  const steps = [];
  const promotion = await promote(source, target, { commitId, dryRun, onStep: (step) => steps.push(step) });
  results.push(['promote', { promotion, steps }]);
}
await call('recordDeployment', commitId);
await call('importBundle', await call('exportBundle', commitId), { dryRun: true });

await call('removeDuty', id, dutyId);
await call('discard', id);
await call('deleteRoleTemplate', id);
await call('restore', id, commitId);
await call('history', id);
await call('deleteDuty', (await source.createDuty({ name: 'Spare' })).dutyId);
await call('deleteModule', (await source.createModule({ name: 'Spare' })).moduleId);
await call('events', (await call('events')).at(-2));

console.log(JSON.stringify(results));
