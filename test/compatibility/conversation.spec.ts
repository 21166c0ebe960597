import { join } from 'node:path';
import { FIXTURES } from '../support/fixtures.js';
import { ROOT } from '../support/processes.js';
import { losses } from './losses.js';
import { readTurns } from './transcript.js';
import { converseWith } from './v1/conversation.js';
import { isMeantInConversation, withoutNewEvents } from './v1/meant.js';

const recorded = readTurns(join(FIXTURES, 'v1/conversation.jsonl'));
const answerTo = (asked) => recorded.find((turn) => turn.asked === asked).answer;

it('answers all that version 1 was asked as version 1 did', async () => {
  expect(losses(recorded, withoutNewEvents(await converseWith(ROOT)), isMeantInConversation)).toEqual([]);
}, 240_000);

describe('the recording', () => {
  it.each(['json', 'xml'])('has a success of every route under /system in %s', (format) => {
    const met = recorded
      .filter(({ asked, answer }) => asked.includes(`$format=${format}`) && answer.status < 300)
      .map(({ asked }) => asked.split('?')[0].replace(/\/\d+/g, '/{}'));
    const routes = Object.keys(answerTo('GET /openapi.json')).filter((route) => route.includes(' /system/'));
    expect(new Set(met)).toEqual(new Set(routes.map((route) => route.replace(/\{\w+\}/g, '{}'))));
  });

  it('has every type of event', () => {
    const met = recorded.flatMap(({ answer }) => answer?.body?.events ?? []).map(({ type }) => type);
    expect(new Set(met)).toEqual(new Set(Object.keys(answerTo('the exported names').EventData)));
  });

  it("has a call of each of the client's methods", () => {
    const met = recorded.flatMap(({ asked }) => /^client\.(\w+)/.exec(asked)?.[1] ?? []);
    expect(new Set(met)).toEqual(new Set(Object.keys(answerTo('the exported names').RolebookClient)));
  });
});
