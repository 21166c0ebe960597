import { Random, weighted } from '../../support/random.js';
import type { Api } from '../../support/api.js';
import { DUTIES, TEMPLATES } from '../../support/server.js';

const NAMES = ['Read', 'Approve', 'Order', 'Pay', 'Count', 'Ship'];
const ACTIONS = weighted({ create: 3, rename: 2, swap: 1, describe: 1, reuseName: 1, grant: 4, revoke: 2, promote: 4 });

/** As version 1's command line does it. Gives whether the target took it. */
export async function promoteByName(from: Api, to: Api) {
  const { body } = await from.get('/system/repository/bundle');
  if (!body.bundle || (await to.post('/system/repository/imports', body)).status !== 201) return false;
  await from.ok('POST', '/system/repository/deployments', { commitId: body.bundle.commitId });
  return true;
}

/** Random work on duties in DEV, shipped now and then through TEST to PROD, or straight there. Some of it is refused. */
export async function workAtRandom(seed: number, [dev, test, prod]: Api[]) {
  const random = new Random(`version 1 history ${seed}`);
  const roles = [await dev.createTemplate('Clerk'), await dev.createTemplate('Buyer')];
  const create = (name) => dev.post(DUTIES, { name, requiredUserLevel: random.pick([200, 200, 200, 100]) });
  const edit = ({ dutyId }, fields) => dev.put(`${DUTIES}/${dutyId}`, fields);
  const commit = () => dev.post('/system/repository/commits', { message: 'Reviewed' });
  for (const name of NAMES.slice(0, 2)) await create(name);

  for (let step = 0; step < 40; step++) {
    const [a, b] = random.shuffled(await dev.all(DUTIES));
    const held = `${TEMPLATES}/${random.pick(roles)}/duties`;
    const actions = {
      create: () => create(random.pick(NAMES)),
      rename: () => edit(a, { name: random.pick(NAMES) }),
      describe: () => edit(a, { description: `Step ${step}` }),
      grant: () => dev.post(held, { dutyId: a.dutyId }),
      revoke: () => dev.delete(`${held}/${a.dutyId}`),
      async swap() {
        await edit(a, { name: 'Aside' });
        await edit(b, { name: a.name });
        await edit(a, { name: b.name });
      },
      async reuseName() {
        await dev.delete(`${DUTIES}/${a.dutyId}`);
        await create(a.name);
      },
      async promote() {
        await commit();
        if (random.chance(0.2)) return promoteByName(dev, prod);
        if ((await promoteByName(dev, test)) && random.chance(0.6)) await promoteByName(test, prod);
      },
    };
    await actions[random.pick(ACTIONS)]();
  }
  await commit();
}
