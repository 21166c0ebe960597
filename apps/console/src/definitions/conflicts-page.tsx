import type { JSX } from 'preact';
import { api, type DutyChoice } from '#api';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { dutyChoices, DutyTicks, type Remark } from './duty-ticks.js';
import { conflictsPath, dutyPath } from './paths.js';

export async function conflictsPage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require(api.duties.update);
  const { duty, etag } = await visit.ask(api.duties.read, [id]);
  const choices = await dutyChoices(visit);

  function remarkOn({ dutyId, conflictsWith }: DutyChoice): Remark | undefined {
    if (dutyId === id) return { kind: 'barred', text: 'This duty itself' };
    return conflictsWith.includes(id)
      ? { kind: 'barred', text: 'Already conflicts with it. To change that, open that duty' }
      : undefined;
  }
  return (
    <Layout title={`Conflicts of ${duty.name}`} section={SECTIONS.duties}>
      <Heading
        title="Choose conflicts"
        parent={{ label: duty.name, path: dutyPath(id) }}
        about="Tick the duties that one person must not hold together with this one."
      />
      <DutyTicks
        path={conflictsPath(id)}
        cancelTo={dutyPath(id)}
        etag={etag!}
        choices={choices}
        stored={duty.conflictsWith}
        remarkOn={remarkOn}
      />
    </Layout>
  );
}
