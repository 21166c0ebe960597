import type { JSX } from 'preact';
import { api, type DutyChoice } from '#api';
import type { Submission, Visit } from '../http/index.js';
import { BY_NAME, Empty, Form, Hidden, isPartial, Link, ListFoot, placeInList, readList } from '../parts/index.js';
import { Search, SubmitOrCancel } from '../parts/index.js';

/** The whole set that the form asks for. */
export const tickedIn = (form: Submission): string[] => form.all('dutyIds');

export interface Remark {
  text: string;
  kind?: 'warning' | 'barred';
}

interface DutyTicks {
  cancelTo: string;
  etag: string | undefined;
  stored: number[];
  remarkOn: (duty: DutyChoice) => Remark | undefined;
}

/** A form that chooses a set of duties. */
export async function dutyTicks(visit: Visit, { cancelTo, etag, stored, remarkOn }: DutyTicks): Promise<JSX.Element> {
  // As many as one page can have, since ticks do not outlive their page.
  const choices = await readList(visit, api.queries.dutyChoices, [], { path: visit.path, ...BY_NAME, size: '$max' });
  const duties = choices.items;
  const ticked = tickedAgain(visit.form, stored);
  const shown = new Set(duties.map(({ dutyId }) => dutyId));
  return (
    <>
      {isPartial(visit, choices) && (
        <div class="toolbar">
          <Search list={choices} />
          <small>Save before you search or turn the page. Duties that are not shown stay as they are.</small>
        </div>
      )}
      {duties.length > 0 && (
        <Form query={placeInList(visit)} seen={{ etag }} hidden={{ stored: stored.join() }}>
          {[...ticked].map((dutyId) => !shown.has(dutyId) && <Hidden values={{ dutyIds: dutyId }} />)}
          <ul class="card ticks" aria-label="Duties">
            {duties.map((duty) => (
              <Tick duty={duty} isTicked={ticked.has(duty.dutyId)} remark={remarkOn(duty)} />
            ))}
          </ul>
          <div class="card sticky">
            <SubmitOrCancel submit="Save" cancelTo={cancelTo} />
          </div>
        </Form>
      )}
      <ListFoot list={choices}>
        <Empty title={`No duties in ${visit.company} yet`}>
          <Link to="/console/duties/new" label="Create a duty" />, then come back to tick it.
        </Empty>
      </ListFoot>
    </>
  );
}

/** After a refusal, the user's own changes go on top of what is stored now, so that they undo nobody else's. */
function tickedAgain(form: Submission, stored: number[]): Set<number> {
  if (!form.refusal) return new Set(stored);
  const [before, sent] = [form.text('stored')?.split(',') ?? [], tickedIn(form)].map((ids) => new Set(ids.map(Number)));
  const added = [...sent!].filter((id) => !before!.has(id) && Number.isInteger(id));
  return new Set([...stored.filter((id) => sent!.has(id) || !before!.has(id)), ...added]);
}

function Tick({ duty, isTicked, remark }: { duty: DutyChoice; isTicked: boolean; remark?: Remark }): JSX.Element {
  const { dutyId, name, description } = duty;
  return (
    <li>
      <label class="tick">
        <input
          type="checkbox"
          name="dutyIds"
          value={dutyId}
          checked={isTicked}
          // A browser does not send what is disabled, and that would take it out of the set.
          disabled={remark?.kind === 'barred' && !isTicked}
          aria-describedby={`duty-${dutyId}`}
        />
        <span class="name">{name}</span>
      </label>
      <div id={`duty-${dutyId}`}>
        {description && <small class="excerpt">{description}</small>}
        {remark && <small class={remark.kind ? 'block caution' : 'block'}>{remark.text}</small>}
      </div>
    </li>
  );
}
