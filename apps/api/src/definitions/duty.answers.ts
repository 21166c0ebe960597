import type { Duty } from '#catalog';
import { DOMAINS, type Duty as DutyResource } from '#contract';
import type { ListSource, Paging } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';

export type DutyAnswer = Answer<{ duty: DutyResource }>;
export type DutyListAnswer = Answer<{ duties: DutyResource[]; paging: Paging }>;

export function dutyAnswer(call: Call, stored: Duty, status = 200): DutyAnswer {
  const duty = dutyResource(call, stored);
  return new Answer(status, { duty }, status === 201 ? { Location: duty.dutyLink } : {});
}

export function dutyListAnswer(call: Call, catalog: StoredCatalog, source: ListSource<Duty>): DutyListAnswer {
  const { items, paging } = call.page(catalog, source);
  return new Answer(200, { duties: items.map((duty) => dutyResource(call, duty)), paging });
}

function dutyResource(call: Call, { id, name, description, requiredUserLevel }: Duty): DutyResource {
  return {
    dutyId: id,
    name,
    description,
    requiredUserLevel,
    requiredUserLevelDescription: call.describe(DOMAINS.Duty.RequiredUserLevel, requiredUserLevel),
    dutyLink: call.link(`/system/duties/${id}`),
  };
}
