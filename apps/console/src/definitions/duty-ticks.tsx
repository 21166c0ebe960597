import type { ComponentChildren, JSX } from 'preact';
import { api, type DutyChoice } from '#api';
import type { Paging } from '#rambase';
import { isNarrowed, listQuery, placeInList } from '../list-query.js';
import { Form, Hidden, SubmitOrCancel } from '../parts/forms.js';
import { Empty, Nothing, Search } from '../parts/lists.js';
import { Pager } from '../parts/pager.js';
import type { Submission } from '../submission.js';
import { useVisit, type Visit } from '../visit.js';
import { newDefinitionPath } from './paths.js';

interface DutyChoices {
  duties: DutyChoice[];
  paging: Paging;
}

/** As many as one page can have, since ticks do not outlive their page. */
export const dutyChoices = (visit: Visit): Promise<DutyChoices> =>
  visit.ask(api.queries.dutyChoices, [], {
    query: listQuery(visit, { order: 'Name', searchIn: 'Name', size: '$max' }),
  });

/** The whole set that the form asks for. */
export const tickedIn = (form: Submission): string[] => form.all('dutyIds');

export interface Remark {
  text: string;
  kind?: 'warning' | 'barred';
}

interface DutyTicksProps {
  path: string;
  cancelTo: string;
  etag: string;
  choices: DutyChoices;
  stored: number[];
  remarkOn: (duty: DutyChoice) => Remark | undefined;
}

/** A form that chooses a set of duties. */
export function DutyTicks({ path, cancelTo, etag, choices, stored, remarkOn }: DutyTicksProps): JSX.Element {
  const visit = useVisit();
  const { duties, paging } = choices;
  const isPart = paging.size! > duties.length || isNarrowed(visit);
  const ticked = tickedAgain(visit.form, stored);
  const shown = new Set(duties.map(({ dutyId }) => dutyId));
  return (
    <>
      {isPart && (
        <div class="toolbar">
          <Search path={path} label="Search by name" />
          <small>Save before you search or turn the page. Duties that are not shown stay as they are.</small>
        </div>
      )}
      {duties.length === 0 ? (
        <Nothing path={path}>
          <Empty title={`No duties in ${visit.company} yet`}>
            <a href={visit.href(newDefinitionPath('duty'))}>Create a duty</a>, then come back to tick it.
          </Empty>
        </Nothing>
      ) : (
        <Form
          action={path}
          query={placeInList(visit)}
          hidden={{ etag: visit.form.seen('etag', etag), stored: stored.join() }}
        >
          {[...ticked].map((dutyId) => !shown.has(dutyId) && <Hidden values={{ dutyIds: dutyId }} />)}
          <ul class="card ticks" aria-label="Duties">
            {duties.map((duty) => (
              <Tick duty={duty} isTicked={ticked.has(duty.dutyId)} remark={remarkOn(duty)} />
            ))}
          </ul>
          <div class="card sticky">
            <SubmitOrCancel label="Save" cancelTo={cancelTo} />
          </div>
        </Form>
      )}
      <Pager path={path} paging={paging} shown={duties.length} />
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
  const about = (text: ComponentChildren, style: string): JSX.Element => <small class={style}>{text}</small>;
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
        {description && about(description, 'excerpt')}
        {remark && about(remark.text, remark.kind ? 'block caution' : 'block')}
      </div>
    </li>
  );
}
