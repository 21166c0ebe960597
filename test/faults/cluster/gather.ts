import { setTimeout as sleep } from 'node:timers/promises';
import { ASSIGNMENTS, USERS } from '../../support/access.js';
import { eventually } from '../../support/eventually.js';
import type { Instance } from '../../support/instance.js';
import { readTopic } from '../../support/kafka/topic.js';
import { temporaryFolder } from '../../support/processes.js';
import { isCleared } from '../checker/loads.js';
import { STAGES, TYPES, versionIn } from '../checker/versions.js';
import type { CompanyEvidence, Evidence, LogEvent, ReadModelSnapshot } from '../evidence.js';
import { BULK } from '../history.js';
import { COMPANIES, type Cluster } from './cluster.js';
import { copyEmbeddedLog, readAside, readLog, readTables } from './stored.js';

const CATCH_UP_MS = 120_000;
/** A stalled copy is taken over, and the aside is cleared, within seconds. */
const TIDY_MS = 60_000;
const LISTS = { template: '/system/role-templates', duty: '/system/duties', module: '/system/modules' };

/** The companies whose log stays in the middle of a change. They can serve nothing, and the checker says why. */
export async function tornCompanies(cluster: Cluster): Promise<string[]> {
  const isWhole = (log: LogEvent[]) => log.length === (log.at(-1)?.changeEnd ?? 0);
  return isWhole(await readUntil(() => readLog(cluster, BULK), isWhole, TIDY_MS)) ? [] : [BULK];
}

/** The log, the read models, the feeds, the topic and the asides, all as of one moment. */
export async function gather(cluster: Cluster, torn: string[]): Promise<Pick<Evidence, 'companies' | 'topic'>> {
  const readLogs = () => Promise.all(COMPANIES.map((company) => readLog(cluster, company)));
  for (;;) {
    const companies = (await readLogs()).map((log, index): CompanyEvidence => ({
      company: COMPANIES[index],
      log,
      readModels: [],
      feeds: [],
      aside: [],
    }));
    const served = companies.filter(({ company }) => !torn.includes(company));
    await addReadModels(cluster, served);
    for (const { company, feeds } of served) {
      for (const { instance } of cluster.members) feeds.push(await instance.api.in(company).events());
    }
    const topic = await drainedTopic(cluster, served);
    for (const own of served) own.aside = await clearedAside(cluster, own.company);

    // A write whose client gave up may have landed meanwhile.
    if ((await readLogs()).every(({ length }, index) => length === companies[index].log.length)) {
      return { companies, topic };
    }
  }
}

async function addReadModels(cluster: Cluster, companies: CompanyEvidence[]): Promise<void> {
  const folder = temporaryFolder();
  if (!cluster.servers) copyEmbeddedLog(cluster, folder);
  const newcomer = cluster.newMember({ ROLEBOOK_DATA_DIR: folder });
  await newcomer.start();

  for (const [index, member] of [...cluster.members, newcomer].entries()) {
    const owner = member === newcomer ? 'the rebuilt one' : `instance ${index}`;
    for (const { company, log, readModels } of companies) {
      readModels.push({ owner, ...(await snapshot(member.instance, company, log.length)) });
    }
  }
  await newcomer.end('SIGKILL');
}

async function snapshot(instance: Instance, company: string, head: number): Promise<Omit<ReadModelSnapshot, 'owner'>> {
  const api = instance.api.in(company);
  // No Rolebook-Min-Position: an instance must get there by itself.
  await eventually(async () => {
    const { status, position, text } = await api.get('/system/duties');
    if (status !== 200 || position < head)
      throw new Error(`${api.url} stays at ${position} of ${head} in ${company}: ${text.slice(0, 200)}`);
  }, CATCH_UP_MS);

  const rows: Record<string, unknown> = {};
  for (const { type, idField } of TYPES) {
    for (const { [idField]: id, name, description, repository } of await api.all(LISTS[type])) {
      const { isChanged, isPendingDeployment } = repository;
      rows[`${type} ${id}`] = { name, description, isChanged, isPendingDeployment };
    }
  }
  for (const { commitId, message } of await api.all('/system/repository/commits')) rows[`commit ${commitId}`] = message;
  for (const { userId, name, status, userLevel, authentication } of await api.all(USERS)) {
    rows[`user ${userId}`] = { name, username: authentication.username, status, userLevel };
  }
  // A filter that names the status brings in those that have ended.
  for (const { userAssignmentId, user, role, status, isInForce } of await api.all(
    `${ASSIGNMENTS}?$filter=Status gt 0`,
  )) {
    rows[`assignment ${userAssignmentId}`] = { userId: user.userId, roleId: role.roleId, status, isInForce };
  }

  const { objects, digests } = readTables(instance.dataDir, company);
  for (const object of objects) {
    const type = object.type === 'roleTemplate' ? 'template' : object.type;
    rows[`versions of ${type} ${object.id}`] = STAGES.map((stage) => versionIn(type, object[stage]));
  }
  return { rows, digests };
}

function drainedTopic({ kafka, topic }: Cluster, companies: CompanyEvidence[]): Promise<Evidence['topic']> {
  const hasEveryEnd = (messages: Evidence['topic']) => {
    const ids = new Set<string | undefined>(messages.map(({ value }) => value.id));
    return companies.every(({ log }) => ids.has(log.at(-1)?.id));
  };
  return readUntil(() => readTopic(kafka.brokers, topic), hasEveryEnd, CATCH_UP_MS);
}

const clearedAside = (cluster: Cluster, company: string): Promise<string[]> =>
  readUntil(() => readAside(cluster, company), isCleared, TIDY_MS);

/** Gives what there is when the time is up, if need be: the checker says what is wrong with it. */
async function readUntil<Found>(read: () => Promise<Found>, isFinal: (found: Found) => boolean, ms: number) {
  const deadline = Date.now() + ms;
  for (;;) {
    const found = await read();
    if (isFinal(found) || Date.now() > deadline) return found;
    await sleep(1000);
  }
}
