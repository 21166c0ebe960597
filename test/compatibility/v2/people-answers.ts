import { ASSIGNMENTS, GRANTS, USERS, VIOLATIONS } from '../../support/access.js';
import type { Api } from '../../support/api.js';
import { HISTORY, REPOSITORY } from '../../support/server.js';

/** All that the companies say of their people, without the links, which name a port. */
export async function answersOf(admin: Api, times: string[]) {
  const answers = {};
  for (const api of [admin.in('DEV'), admin.in('PROD')]) {
    answers[api.company!] = {
      events: await api.events(),
      users: await api.all(USERS),
      assignments: await api.all(ASSIGNMENTS),
      violations: await api.all(VIOLATIONS),
      grants: await api.all(GRANTS),
      pastGrants: await Promise.all(times.map((time) => api.all(`${GRANTS}?asOf=${time}`))),
      history: await api.all(HISTORY),
      commits: await api.all(`${REPOSITORY}/commits?$useMinimumVersion=2`),
    };
  }
  return JSON.parse(JSON.stringify(answers, (name, value) => (name.endsWith('Link') ? undefined : value)));
}
