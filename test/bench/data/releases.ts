import { addDuty, commit, deploy, removeDuty, updateObject, workingObject } from '#catalog';
import { times } from '../../support/times.js';
import { creating, DUTIES, DUTY_COUNT, type Execute, type Step } from './in-process.js';
import { FIRST_ID, scrambled } from './templates.js';

/** The same in a log of any size, so that its largest change does not grow with it. */
const NEW_IN_A_RELEASE = 100;
const FIRST_DUTIES = 3;
const DEPLOYED_SHARE = 0.9;
/** How many templates are left changed, whatever the size: the rare value of a flag. */
const LEFT_CHANGED = 50;

/**
 * Writes a history of exactly this size. Each release makes new templates, reworks old ones from all over the catalog,
 * and is committed. All but the latest releases are deployed.
 */
export async function writeReleases(execute: Execute, templates: number, events: number): Promise<void> {
  let written = (await execute([...DUTIES, ...releasing(1, 'The duties', true)])).length;
  let draws = 0;
  const draw = (below: number) => FIRST_ID + (scrambled(++draws) % below);

  for (let made = 0, commitId = 2; made < templates; commitId++) {
    const steps = times(NEW_IN_A_RELEASE, (index) => made + index).flatMap((index) => [
      creating(index),
      ...times(FIRST_DUTIES, () => addingDuty(FIRST_ID + index, draw(DUTY_COUNT))),
    ]);
    made += NEW_IN_A_RELEASE;

    const closing = releasing(commitId, `Release ${commitId}`, made <= templates * DEPLOYED_SHARE);

    // A closing step records one event for each template that was touched, and one of its own.
    const due = ((events - LEFT_CHANGED) * made) / templates;
    const room = due - written - steps.length - closing.length * (NEW_IN_A_RELEASE + 1);
    for (let reworks = Math.floor(room / (2 + closing.length)); reworks > 0; reworks--) {
      const id = draw(made);
      steps.push(editing(id), reworks % 2 ? addingDuty(id, draw(DUTY_COUNT)) : removingDuty(id));
    }
    written += (await execute([...steps, ...closing])).length;
  }

  const leftChanged = times(LEFT_CHANGED, () => draw(templates));
  await execute(times(events - written, (index) => editing(leftChanged[index % LEFT_CHANGED])));
}

export function releasing(commitId: number, message: string, isDeployed: boolean): Step[] {
  const committing: Step = (catalog) => commit(catalog, { message });
  return isDeployed
    ? [committing, (catalog, now) => deploy(catalog, { commitId }, { now, needsApproval: false })]
    : [committing];
}

const template = (id: number) => ({ type: 'roleTemplate', id }) as const;

function editing(roleTemplateId: number): Step {
  return (catalog) =>
    updateObject(catalog, template(roleTemplateId), {
      description: `Revised after audit ${catalog.counters.position}`,
    });
}

export function addingDuty(roleTemplateId: number, dutyId: number): Step {
  return (catalog) => addDuty(catalog, template(roleTemplateId), dutyId);
}

function removingDuty(roleTemplateId: number): Step {
  return (catalog) => {
    const [dutyId] = workingObject(catalog, template(roleTemplateId)).working.dutyIds;
    return dutyId ? removeDuty(catalog, template(roleTemplateId), dutyId) : [];
  };
}
