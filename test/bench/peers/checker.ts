import assert from 'node:assert/strict';
import type { Api } from '../../support/api.js';
import { questionNumbered, usernameOf, type Question } from '../data/company.js';
import { posting, type Endpoint } from '../load/endpoint.js';

export const EVALUATION = '/access/v1/evaluation';

const VERIFIED_ANSWERS = 2000;

/** A server that answers AuthZEN checks, and how a question is put to it. */
export interface Checker {
  name: string;
  api: Api;
  path: string;
  bodyOf(question: Question): object;
}

export const evaluationOf = ({ user, type, action }: Question) => ({
  subject: { type: 'user', id: usernameOf(user) },
  action: { name: action },
  resource: { type, id: '4711' },
});

export const checks = ({ api, path, bodyOf }: Checker, users: number): Endpoint =>
  posting(api, path, (index) => bodyOf(questionNumbered(index, users)));

/** The first questions of the load. A fast wrong answer is no figure. */
export async function assertRightAnswers({ name, api, path, bodyOf }: Checker, users: number): Promise<void> {
  for (let index = 0; index < VERIFIED_ANSWERS; index++) {
    const question = questionNumbered(index, users);
    const { decision } = await api.ok('POST', path, bodyOf(question));
    assert.equal(decision, question.isAllowed, `${name} is wrong about ${JSON.stringify(question)}`);
  }
}
