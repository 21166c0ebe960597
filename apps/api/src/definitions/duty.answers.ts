import type { Duty } from '#catalog';
import { DOMAINS, type Duty as DutyResource } from '#contract';
import type { ListSource } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';

export type DutyAnswer = Answer<{ duty: DutyResource }>;
export type DutyListAnswer = ListAnswer<'duties', DutyResource>;

export function dutyAnswer(call: Call, stored: Duty, status = 200): DutyAnswer {
  const duty = dutyResource(call, stored);
  return new Answer(status, { duty }, status === 201 ? { Location: duty.dutyLink } : {});
}

export function dutyListAnswer(call: Call, catalog: StoredCatalog, source: ListSource<Duty>): DutyListAnswer {
  return call.page(catalog, 'duties', source, (duty) => dutyResource(call, duty));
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
