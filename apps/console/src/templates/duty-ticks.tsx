import type { JSX } from 'preact';
import { api, type DutyChoice } from '#api';
import type { Submission } from '../http/submission.js';
import { useVisit, type Visit } from '../http/visit.js';
import { Form, Hidden, SubmitOrCancel } from '../parts/forms.js';
import { Empty } from '../parts/layout.js';
import { Link } from '../parts/links.js';
import { isPartial, placeInList, readList, type List } from '../parts/list-query.js';
import { IfEmpty, Pager, Search } from '../parts/lists.js';

/** As many as one page can have, since ticks do not outlive their page. */
export const dutyChoices = (visit: Visit): Promise<List<DutyChoice>> =>
  readList(visit, api.queries.dutyChoices, [], { path: visit.path, order: 'Name', searchIn: 'Name', size: '$max' });

/** The whole set that the form asks for. */
export const tickedIn = (form: Submission): string[] => form.all('dutyIds');

export interface Remark {
  text: string;
  kind?: 'warning' | 'barred';
}

interface DutyTicksProps {
  cancelTo: string;
  etag: string | undefined;
  choices: List<DutyChoice>;
  stored: number[];
  remarkOn: (duty: DutyChoice) => Remark | undefined;
}

/** A form that chooses a set of duties. */
export function DutyTicks({ cancelTo, etag, choices, stored, remarkOn }: DutyTicksProps): JSX.Element {
  const visit = useVisit();
  const duties = choices.items;
  const ticked = tickedAgain(visit.form, stored);
  const shown = new Set(duties.map(({ dutyId }) => dutyId));
  return (
    <>
      {isPartial(visit, choices) && (
        <div class="toolbar">
          <Search path={choices.path} label="Search by name" />
          <small>Save before you search or turn the page. Duties that are not shown stay as they are.</small>
        </div>
      )}
      <IfEmpty list={choices}>
        <Empty title={`No duties in ${visit.company} yet`}>
          <Link to="/console/duties/new" label="Create a duty" />, then come back to tick it.
        </Empty>
      </IfEmpty>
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
      <Pager list={choices} />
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
