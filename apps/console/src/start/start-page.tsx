import type { JSX } from 'preact';
import { api } from '#api';
import { ApiError } from '#contract';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import { NEW_TEMPLATE_PATH } from '../templates/paths.js';
import type { Visit } from '../visit.js';
import { restoreNotices } from './restore-notice.js';
import { waitingIn, type Waiting } from './waiting.js';

/** Of all the caller's companies, since an approver should not have to look in each. */
export async function startPage(visit: Visit): Promise<JSX.Element> {
  const cards: JSX.Element[] = [];
  for (const company of visit.companies) {
    cards.push(
      <section class="card">
        <div class="card-head">
          <h2>{company}</h2>
        </div>
        <ul class="waiting">{await allLinesFor(visit.in(company)).catch(faultLine)}</ul>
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

const allLinesFor = async (visit: Visit): Promise<JSX.Element[]> => [
  ...(await restoreNotices(visit)),
  ...(await linesFor(visit)),
];

async function linesFor(visit: Visit): Promise<JSX.Element[]> {
  const waiting = await waitingIn(visit);
  if (waiting.length > 0) return waiting.map((one) => <Line {...one} />);

  // Work begins in the first company. The others get theirs by promotion.
  const mayBegin =
    visit.company === visit.companies[0] && visit.maySubmit(api.templates.create) && visit.may(api.templates.list);
  if (!mayBegin || (await visit.count(api.templates.list)) > 0) return [<li class="quiet">Nothing waits here.</li>];
  return [
    <Line
      text="No role templates yet"
      detail="A role template is a named set of duties. Create one, or upload a spreadsheet of them."
      href={visit.href(NEW_TEMPLATE_PATH)}
      action="New role template"
      isMine={false}
    />,
  ];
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
