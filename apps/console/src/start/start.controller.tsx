import type { JSX } from 'preact';
import { api } from '#api';
import { ApiError } from '#contract';
import { ConsoleController, CurrentVisit, PageAt, type Visit } from '../http/index.js';
import { Heading, Layout, RestoredTo, SECTIONS, Time } from '../parts/index.js';
import { waitingIn, type Waiting } from './waiting.js';

/** Of all the caller's companies, since an approver should not have to look in each. */
@ConsoleController('console/start')
export class StartController {
  @PageAt('')
  async page(@CurrentVisit() visit: Visit): Promise<JSX.Element> {
    const cards: JSX.Element[] = [];
    for (const company of visit.companies) {
      cards.push(
        <section class="card">
          <div class="card-head">
            <h2>{company}</h2>
          </div>
          <ul class="waiting">{await linesFor(visit.in(company)).catch(faultLine)}</ul>
        </section>,
      );
    }
    return (
      <Layout title="Start" section={SECTIONS.start}>
        <Heading title="What waits for you" />
        {cards}
      </Layout>
    );
  }
}

/** A restore is shown to everyone who signs in, since any of them may have made a change that is now lost. */
const RESTORE_SHOWN_FOR_MS = 30 * 24 * 3600_000;

async function linesFor(visit: Visit): Promise<JSX.Element> {
  const { restore } = await visit.ask(api.queries.lastRestore, []);
  const waiting = await waitingIn(visit);
  return (
    <>
      {restore && Date.now() - Date.parse(restore.time) <= RESTORE_SHOWN_FOR_MS && (
        <li>
          <div>
            <strong>
              The data was restored on <Time time={restore.time} /> <RestoredTo time={restore.restoredTo} />
            </strong>
            <p>Later changes are lost, so access that was revoked may be back. Make those changes again.</p>
          </div>
        </li>
      )}
      {waiting.length > 0 ? waiting.map((one) => <Line {...one} />) : await idleLine(visit)}
    </>
  );
}

async function idleLine(visit: Visit): Promise<JSX.Element> {
  // Work begins in the first company. The others get theirs by promotion.
  const mayBegin =
    visit.company === visit.companies[0] && visit.maySubmit(api.templates.create) && visit.may(api.templates.list);
  if (!mayBegin || (await visit.count(api.templates.list)) !== 0) return <li class="quiet">Nothing waits here.</li>;
  return (
    <Line
      text="No role templates yet"
      detail="A role template is a named set of duties. Create one, or upload a spreadsheet of them."
      href={visit.href('/console/role-templates/new')}
      action="New role template"
      isMine={false}
    />
  );
}

/** One company that cannot answer must not hide the others. */
function faultLine(error: unknown): JSX.Element {
  const fault = ApiError.from(error);
  if (!fault) throw error;
  return <li class="fault">{fault.message}</li>;
}

function Line({ text, detail, href, action, isMine }: Waiting): JSX.Element {
  return (
    <li>
      <div>
        {isMine ? <strong>{text}</strong> : text}
        {detail && <small class="excerpt">{detail}</small>}
      </div>
      <a class="button small" href={href}>
        {action}
      </a>
    </li>
  );
}
