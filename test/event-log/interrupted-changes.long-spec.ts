import { startLink, type Moment } from '../support/eventstore/link.js';
import { Outsider } from '../support/eventstore/outsider.js';
import { KIND_OF_SERVER, startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { IMPORTS, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';

const [STREAM, ASIDE] = ['rolebook-DEV', 'rolebook_aside-DEV'];
/** Three appends, in few events: each of these characters takes three bytes. */
const [COUNT, description] = [175, '€'.repeat(4000)];

/** The appends of a large change, in order. */
const STEPS = [
  ['putting it aside', ASIDE],
  ['deciding it', STREAM],
  ['copying its second part', STREAM],
  ['copying its last part', STREAM],
  ['closing the aside', ASIDE],
  ['truncating the aside', `$$${ASIDE}`],
];
const CASES = STEPS.flatMap(([what], step) => (['before', 'after'] as const).map((moment) => ({ what, step, moment })));

const isDecidedBy = (step: number, moment: Moment) => step > 1 || (step === 1 && moment === 'after');

describe(`a large change on EventStoreDB (${KIND_OF_SERVER})`, () => {
  let servers, outsider, writerLink, rivalLink, writer, rival;
  let [round, position] = [0, 0];

  beforeAll(async () => {
    servers = await startEventStore();
    outsider = new Outsider(servers.url);
    [writerLink, rivalLink] = [await startLink(servers.url), await startLink(servers.url)];
    const start = ({ url }) =>
      startInstance({
        ROLEBOOK_EVENTSTORE_URL: url,
        ROLEBOOK_COMPANIES: 'DEV',
        NODE_OPTIONS: '--max-old-space-size=512',
      });
    [writer, rival] = [await start(writerLink), await start(rivalLink)];
  });
  afterAll(async () => {
    await Promise.all([writer.kill(), rival.kill(), writerLink.cut(), rivalLink.cut(), outsider.close()]);
    await servers.stop();
  });

  function send({ api }) {
    const roleTemplates = times(COUNT, (index) => ({ name: `Large ${round} ${index}`, description }));
    const body = { bundle: { formatVersion: 2, roleTemplates }, stage: 'working' };
    return api.post(IMPORTS, body, { 'idempotency-key': `round-${round}` });
  }

  const untilStored = (attempt) =>
    eventually(async () => {
      const reply = await attempt();
      expect(reply.status).toBe(201);
      return reply;
    }, 40_000);

  async function feed() {
    const events = [];
    for (;;) {
      const page = await rival.api.ok('GET', `/system/events?after=${position + events.length}&$top=1000`);
      if (page.events.length === 0) return events;
      events.push(...page.events);
    }
  }

  /** As the feed and the rival's read model have it. */
  async function expectTemplates(count: number) {
    const events = await eventually(feed);
    const created = events.filter(({ type, data }) => type === 'RoleTemplateCreated' && data.name.startsWith('Large'));
    expect(created).toHaveLength(count);
    expect(events.map(({ sequence }) => Number(sequence))).toEqual(events.map((_, index) => position + index + 1));
    expect(events.at(-1)?.changeend).toBe(events.at(-1)?.sequence);

    const headers = { 'rolebook-min-position': `${position + events.length}` };
    await eventually(async () => expect((await rival.api.get(`${TEMPLATES}?$top=1`, headers)).status).toBe(200));
    expect(await rival.api.all(`${TEMPLATES}?$filter=Name eq 'Large ${round} *'&$select=name`)).toHaveLength(count);
    return events;
  }

  const rivalWrites = () =>
    untilStored(() => rival.api.post(TEMPLATES, { name: `Rival ${round}` }, { 'idempotency-key': `rival-${round}` }));

  /** Sends the change, and does that at one of its steps. The rival joins only then, or it might take a step first. */
  async function sendUntil(step: number, moment: Moment, strike: () => Promise<unknown>) {
    round++;
    await rivalLink.cut();
    let passed = 0;
    const struck = new Promise<void>((resolve, reject) => {
      writerLink.onAppend = (stream, now) => {
        if (now !== moment || passed > step || stream !== STEPS[passed][1] || passed++ < step) return;
        return rivalLink.mend().then(strike).then(resolve, reject);
      };
    });
    const answer = send(writer).catch(() => undefined);
    const tooEarly = answer.then((reply) =>
      passed === 0 ? Promise.reject(new Error(reply?.text.slice(0, 500))) : struck,
    );
    await Promise.race([struck, tooEarly]);
    return { answer };
  }

  /** A repeat on either instance makes the change if it is absent, and never a second time. */
  async function expectOnceAfterRepeats() {
    const replies = [await untilStored(() => send(rival)), await untilStored(() => send(writer))];
    expect(replies[0].body.import.changes).toHaveLength(COUNT);
    expect(replies[1].body.import.changes).toHaveLength(COUNT);
    const events = await expectTemplates(COUNT);
    expect(events.filter(({ type }) => type === 'BundleImported')).toHaveLength(1);

    await eventually(async () => expect(await outsider.typesIn(ASIDE)).toEqual(['AsideCleared']));
    expect((await outsider.read(STREAM, position)).map(({ id }) => id)).toEqual(events.map(({ id }) => id));
    position += events.length;
    return events;
  }

  it.each(CASES)('is whole or absent when its writer is killed $moment $what', async ({ step, moment }) => {
    await sendUntil(step, moment, () => Promise.all([writer.kill(), writerLink.cut()]));
    await expectTemplates(isDecidedBy(step, moment) ? COUNT : 0);
    await rivalWrites();
    await writerLink.mend();
    await writer.start();
    await expectOnceAfterRepeats();
  });

  it.each(CASES)("is whole or absent when its writer's link is cut $moment $what", async ({ step, moment }) => {
    const { answer } = await sendUntil(step, moment, () => writerLink.cut());
    // Only while it is being decided can the writer not know.
    expect(await answer).toMatchObject([{ errorId: 900200 }, { errorId: 900201 }][step] ?? { status: 201 });
    await expectTemplates(isDecidedBy(step, moment) ? COUNT : 0);
    await rivalWrites();
    await writerLink.mend();
    await expectOnceAfterRepeats();
  });

  it.each(CASES)(
    'is whole when a rival writes while its writer stands still $moment $what',
    async ({ step, moment }) => {
      const { answer } = await sendUntil(step, moment, rivalWrites);
      // On a slow machine the writer gives up waiting, and may not know the outcome.
      const { status, errorId } = await answer;
      expect(step === 0 ? [201, 900200] : [201, 900201]).toContain(errorId ?? status);
      const events = await expectOnceAfterRepeats();
      expect(events.at(isDecidedBy(step, moment) ? -1 : 0).data.name).toBe(`Rival ${round}`);
    },
  );
});
