import { startInstance } from '../support/instance.js';
import { htmlText } from '../support/replies.js';
import { ALL_PERMISSIONS, clientsFile, HISTORY, REPOSITORY, secretOf, TEMPLATES } from '../support/server.js';

const clientNamed = (clientId: string, name: string) =>
  clientsFile([
    { clientId, name, secret: secretOf(clientId), userId: 7, companies: ['DEV'], permissions: ALL_PERMISSIONS },
  ]);

it('names whoever did it, after a client is removed and after its id is given to another', async () => {
  const instance = await startInstance(clientNamed('old', 'Old portal'));
  const restartWith = async (env: object) => {
    await instance.stop();
    Object.assign(instance.env, env);
    return (await instance.start()).api;
  };
  const authorsIn = async (path: string) => (await instance.api.all(path)).map(({ changedBy }) => changedBy.name);

  const old = await instance.api.logIn('old', secretOf('old'));
  const [buyer, seller] = [await old.createTemplate('Buyer'), await old.createTemplate('Seller')];
  await old.commit({ roleTemplateIds: [buyer] });

  await restartWith(clientsFile([]));
  expect(await authorsIn(HISTORY)).toEqual(Array(4).fill('Old portal'));

  const api = await restartWith(clientNamed('new', 'New portal'));
  const successor = await api.logIn('new', secretOf('new'));
  await successor.edit(seller, { description: 'Sells' });
  await successor.commit();

  expect(await authorsIn(HISTORY)).toEqual([...Array(4).fill('Old portal'), ...Array(3).fill('New portal')]);
  expect(await authorsIn(`${TEMPLATES}/${seller}/history`)).toEqual(['Old portal', 'New portal', 'New portal']);
  const commits = await api.all(`${REPOSITORY}/commits`);
  expect(commits.map(({ committedBy, authors }) => [committedBy.name, authors.map(({ name }) => name)])).toEqual([
    ['Old portal', ['Old portal']],
    ['New portal', ['Old portal', 'New portal']],
  ]);

  for (const path of [`${TEMPLATES}/${buyer}`, `${TEMPLATES}/${buyer}/history`, `${REPOSITORY}/commits/1`]) {
    const page = htmlText((await api.get(`${path}?$format=html`)).text);
    expect([path, page.includes('Old portal'), page.includes('New portal')]).toEqual([path, true, false]);
  }
  expect(JSON.stringify(await api.events())).not.toContain('portal');
});
