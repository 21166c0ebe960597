import { readApprovalCompanies, readStoreSettings, Store } from '#api';
import { liftApproval } from '#catalog';
import { BY_OPERATOR } from '#event-log';
import { Environment } from '#runtime';
import { assertHasLog } from './existing-log.js';

/** Tells whether the company needed approvals. It is no route, so no login is enough to do without a second person. */
export async function liftApprovalIn(
  named: string,
  reason: string,
): Promise<{ company: string; wasRequired: boolean }> {
  const [environment, company] = [new Environment(), named.toUpperCase()];
  const settings = readStoreSettings(environment);
  if (!settings.companies.includes(company)) throw new Error(`There is no company "${named}" in ROLEBOOK_COMPANIES.`);
  if (readApprovalCompanies(environment, settings.companies).includes(company)) {
    throw new Error(
      `ROLEBOOK_APPROVAL_COMPANIES names ${company}. Take it out, on every instance, and restart them first.`,
    );
  }
  if (!settings.eventStoreUrl) assertHasLog(settings.dataDir);

  const store = await Store.open(settings);
  try {
    const companyStore = store.companyStores.get(company)!;
    await companyStore.follower.catchUp();
    const { value: wasRequired } = await companyStore.execute({
      ...BY_OPERATOR,
      decide: (catalog) => liftApproval(catalog, reason),
      answer: (_, events) => events.length > 0,
    });
    return { company, wasRequired };
  } finally {
    await store.close();
  }
}
