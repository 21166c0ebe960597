import type { JSX } from 'preact';
import { api } from '#api';
import { Time } from '../parts/times.js';
import type { Visit } from '../visit.js';

const SHOWN_FOR_MS = 30 * 24 * 3600_000;

/** For everyone who signs in, since any of them may have made a change that is now lost. */
export async function restoreNotices(visit: Visit): Promise<JSX.Element[]> {
  const { restore } = await visit.ask(api.queries.lastRestore, []);
  if (!restore || Date.now() - Date.parse(restore.time) > SHOWN_FOR_MS) return [];
  return [
    <li>
      <div>
        <strong>
          The data was restored on <Time time={restore.time} /> <RestoredTo time={restore.restoredTo} />
        </strong>
        <p>Later changes are lost, so access that was revoked may be back. Make those changes again.</p>
      </div>
    </li>,
  ];
}

export function RestoredTo({ time }: { time: string | null }): JSX.Element {
  if (time === null) return <>to an empty company</>;
  return (
    <>
      to its state of <Time time={time} />
    </>
  );
}
