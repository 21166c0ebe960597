// What the operator's commands do. They work on the log itself, with the service's own settings.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET_FILE, expectedBy, openLog, readApprovalCompanies, readStoreSettings } from '#api';
import { assertSharedSecrets, openEventStore, Store, TOKEN_SECRET_FILE } from '#api';
import { liftApproval } from '#catalog';
import { assertNotMoved, backUpLog, BY_OPERATOR, confirmRestore, copyLog, ensurePrivateFile } from '#event-log';
import { hasEmbeddedLog, hasSignOfLog, LOG_FILE, LogIdentity, lostEventsError, lostEventsOf } from '#event-log';
import { openEmbeddedLog, openEventStoreLog, readIdentity, type EventLog, type Loss } from '#event-log';
import { counted, Environment } from '#runtime';
import { report, type OutputOptions } from '../options.js';
import { withProgress } from '../terminal.js';

const environment = new Environment();
const settings = readStoreSettings(environment);
const { dataDir, eventStoreUrl, streamPrefix, companies } = settings;
const expected = expectedBy(settings);

export async function backUp(folder: string, options: OutputOptions): Promise<void> {
  if (eventStoreUrl)
    throw new Error("backup copies the embedded log. With EventStoreDB, use that server's own backup.");
  assertHasLog();

  const positions = await closing(await openEmbeddedLog(dataDir), async (log) => {
    // As the service asks, but it changes nothing: a backup stays one.
    const { value: identity } = await readIdentity(log);
    assertNotMoved(identity);
    const lost = await lostEventsOf(log, identity, await expected.checkpoints());
    if (lost.length > 0) throw lostEventsError(lost);

    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (hasSignOfLog(folder)) throw new Error(`${folder} already holds an event log. Back up to a new folder.`);
    copySecretsTo(folder);
    return withProgress('Backing up', () => backUpLog(log, join(folder, LOG_FILE)));
  });
  report(options, { folder, positions }, [...eventCounts(positions), `Backed up to ${folder}.`]);
}

function copySecretsTo(folder: string): void {
  for (const file of [ADMIN_SECRET_FILE, TOKEN_SECRET_FILE].filter((file) => existsSync(join(dataDir, file)))) {
    ensurePrivateFile(join(folder, file));
    writeFileSync(join(folder, file), readFileSync(join(dataDir, file)), { flush: true });
  }
}

export async function rebuild(options: OutputOptions & { newLogId?: boolean }): Promise<void> {
  if (!eventStoreUrl) assertHasLog();
  if (options.newLogId) await renewLogId(false);

  const positions: Record<string, number> = {};
  const lost: Record<string, Loss> = {};
  const logId = await closing(await Store.open(settings), async (store) => {
    for (const { company, follower } of store.companyStores.values()) {
      follower.on('startedOver', (_, loss) => (lost[company] = loss));
      await withProgress('Rebuilding', (show) =>
        follower.rebuild((position, head) => show(`${company}: ${position} of ${head} events`)),
      );
      positions[company] = follower.floor;
    }
    return store.identity.current();
  });
  const summary = `The read model is rebuilt. The log id is ${logId}.`;
  report(options, { logId, positions, lost }, [...eventCounts(positions), ...losses(lost), summary]);
}

export async function confirmRestoredLog(options: OutputOptions & { undoMove?: boolean }): Promise<void> {
  const result = await withProgress('Confirming', () => renewLogId(options.undoMove === true));
  const summary = `The restore is recorded in each company's history. The log id is now ${result.logId}.`;
  report(options, result, [...losses(result.lost), summary]);
}

/** It changes only the log. Each instance then rebuilds its own read model. */
async function renewLogId(undoesMove: boolean): Promise<{ logId: string; lost: Record<string, Loss> }> {
  const checkpoints = await expected.checkpoints();
  // A folder that has lost its log gets an empty one.
  if (!eventStoreUrl && !hasSignOfLog(dataDir) && checkpoints.length === 0) assertHasLog();

  return closing(await (eventStoreUrl ? openLog(settings) : openEmbeddedLog(dataDir)), async (log) => {
    await expected.installation?.assertNotAnothers(log);
    const movedTo = (await readIdentity(log)).value?.movedTo;
    if (undoesMove && !movedTo) throw new Error('This log was not moved by copy-log. Leave out --undo-move.');
    if (movedTo && !undoesMove) {
      throw new Error(
        `This log was moved to the EventStoreDB at ${movedTo}. Set ROLEBOOK_EVENTSTORE_URL to confirm a restore there. ` +
          'To go back to this log, without what was written there, add --undo-move.',
      );
    }
    const lost = await confirmRestore(log, companies, checkpoints);
    const logId = await new LogIdentity(log, expected).current();
    return { logId, lost: Object.fromEntries(lost.map(({ company, from, to }) => [company, { from, to }])) };
  });
}

export async function copyToEventStore(options: OutputOptions & { to: string }): Promise<void> {
  assertHasLog();
  // Without the login and the options, since it is stored and shown.
  const hosts = options.to.replace(/^.*?:\/\/(.*@)?/s, '').replace(/[/?].*/s, '');
  const place = streamPrefix ? `${hosts}, under ROLEBOOK_STREAM_PREFIX=${streamPrefix}` : hosts;
  const target = await openEventStoreLog(options.to, streamPrefix).catch((error: Error) => {
    throw new Error(`--to ${error.message}`);
  });

  const result = await closing(await openEmbeddedLog(dataDir), async (source) => {
    const isMoved = (await readIdentity(source)).value?.movedTo !== undefined;
    if (!isMoved) await new LogIdentity(source, expected).current();
    return withProgress('Copying', (show) =>
      copyLog(source, target, place, ({ company, head }) => show(`${company}: ${head} events`)),
    );
  }).finally(() => target.close());
  report(options, result, [
    ...result.companies.map((one) => `${one.company}: ${counted(one.copied, 'event')} copied, ${one.head} in all`),
    result.isFinished
      ? `The log is moved. Set ROLEBOOK_EVENTSTORE_URL${streamPrefix ? ' and ROLEBOOK_STREAM_PREFIX' : ''}, and start the service.`
      : 'The move is not finished, since the log is in use. Stop every instance, and run this once more.',
  ]);
}

/** It is no route, so that no login is enough to do without a second person. */
export async function liftApprovalIn(named: string, options: OutputOptions & { reason: string }): Promise<void> {
  const company = companyNamed(named);
  if (readApprovalCompanies(environment, companies).includes(company)) {
    throw new Error(
      `ROLEBOOK_APPROVAL_COMPANIES names ${company}. Take it out, on every instance, and restart them first.`,
    );
  }
  if (!eventStoreUrl) assertHasLog();

  const { value: wasRequired } = await closing(await Store.open(settings), async (store) => {
    const companyStore = store.companyStores.get(company)!;
    await companyStore.follower.catchUp();
    return companyStore.execute({
      ...BY_OPERATOR,
      decide: (catalog) => liftApproval(catalog, options.reason),
      answer: (_, events) => events.length > 0,
    });
  });
  report(options, { company, wasRequired }, [
    wasRequired
      ? `${company} no longer needs approvals. An instance whose ROLEBOOK_APPROVAL_COMPANIES still names it brings them back.`
      : `${company} needs no approvals, so nothing was changed.`,
  ]);
}

export async function skipForeignEventsIn(named: string, options: OutputOptions): Promise<void> {
  const company = companyNamed(named);
  assertOnEventStore();
  const skipped = await closing(await openEventStore(settings), async (log) => {
    await expected.installation?.assertNotAnothers(log);
    // The log's id as it stands, since a restore cannot be confirmed before this is done.
    const logId = await logIdOf(log);
    return withProgress('Searching', () => log.skipForeignEvents(company, logId));
  });
  report(options, { company, skipped: [...skipped].map(([type, count]) => ({ type, count })) }, [
    ...[...skipped].map(([type, count]) => `${type}: ${counted(count, 'event')} skipped`),
    skipped.size > 0
      ? `${company} goes on by itself, on every instance. Its history shows what was skipped.`
      : `${company} has no event of another program's left to skip, so nothing was changed.`,
  ]);
}

export async function recordSecrets(options: OutputOptions): Promise<void> {
  assertOnEventStore();
  assertSharedSecrets(settings);
  const isNew = await closing(await openEventStore(settings), async (log) => {
    // It throws for a log that nobody uses, where a mistyped prefix would look like success.
    await logIdOf(log);
    return expected.installation!.join(log);
  });
  report(options, { isNew }, [
    isNew
      ? 'Instances with these secrets can now use the log, beside those with earlier ones.'
      : 'These secrets were recorded already, so nothing was changed.',
  ]);
}

async function logIdOf(log: EventLog): Promise<string> {
  const { value } = await readIdentity(log);
  if (value) return value.logId;
  throw new Error('No instance has used this log. Check ROLEBOOK_EVENTSTORE_URL and ROLEBOOK_STREAM_PREFIX.');
}

function companyNamed(named: string): string {
  if (companies.includes(named.toUpperCase())) return named.toUpperCase();
  throw new Error(`There is no company "${named}" in ROLEBOOK_COMPANIES.`);
}

function assertOnEventStore(): void {
  if (!eventStoreUrl) throw new Error('This command is for a log in EventStoreDB. Set ROLEBOOK_EVENTSTORE_URL.');
}

/** Opening would create an empty log, and a mistyped folder would look like success. */
function assertHasLog(): void {
  if (!hasEmbeddedLog(dataDir)) throw new Error(`There is no event log in ${dataDir} (ROLEBOOK_DATA_DIR).`);
}

function closing<Open extends { close(): Promise<void> }, T>(open: Open, use: (open: Open) => Promise<T>): Promise<T> {
  return use(open).finally(() => open.close());
}

function losses(lost: Record<string, Loss>): string[] {
  return Object.entries(lost).map(
    ([company, { from, to }]) =>
      `The log has lost events of ${company}: at least positions ${from} to ${to}. One may have revoked access, so make those changes again.`,
  );
}

function eventCounts(positions: Record<string, number>): string[] {
  return Object.entries(positions).map(([company, position]) => `${company}: ${counted(position, 'event')}`);
}
