import type { JSX } from 'preact';
import { api, type DutyChoice } from '#api';
import { dutyChoices, DutyTicks, type Remark } from '../definitions/duty-ticks.js';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import { levelName, someNames } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { actionPath, templatePath } from './paths.js';

export async function chooseDutiesPage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require(api.templates.update);
  const { roleTemplate: template, etag } = await visit.ask(api.templates.read, [id]);
  const { dutyIds } = await visit.ask(api.queries.workingCopy, [id]);
  const choices = await dutyChoices(visit);

  const held = new Set(dutyIds);
  function remarkOn({ requiredUserLevel: level, rivals }: DutyChoice): Remark | undefined {
    if (level > template.requiredUserLevel) return { kind: 'barred', text: `Needs the level ${levelName(level)}` };
    // It can still be ticked, so that two duties can change places in one step.
    const inTheWay = rivals.filter(({ dutyId }) => held.has(dutyId));
    if (inTheWay.length > 0)
      return { kind: 'warning', text: `Not together with ${someNames(inTheWay)}. Untick that first` };
    return rivals.length > 0 ? { text: `Not together with ${someNames(rivals)}` } : undefined;
  }

  return (
    <Layout title={`Duties of ${template.name}`} section={SECTIONS.templates}>
      <Heading
        title="Choose duties"
        parent={{ label: template.name, path: templatePath(id) }}
        about={`Tick all that this role grants. It can hold duties up to its own level, ${levelName(template.requiredUserLevel)}.`}
      />
      <DutyTicks
        path={actionPath(id, 'duties')}
        cancelTo={templatePath(id)}
        etag={etag!}
        choices={choices}
        stored={dutyIds}
        remarkOn={remarkOn}
      />
    </Layout>
  );
}
