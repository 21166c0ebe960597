import type { JSX } from 'preact';
import { api, Id, type OpenStage, type Outline } from '#api';
import { oneOf } from '#rambase';
import { ConsoleController, CurrentVisit, PageAt, type Visit } from '../http/index.js';
import { Empty, Facts, Filters, Heading, Layout, levelName, Marked, QueryField, SECTIONS } from '../parts/index.js';
import { SideBySide, templatePath, typeName } from '../parts/index.js';

const STAGES: Record<OpenStage, string> = { working: 'Working copies', deployed: 'What is in force' };

/** A template beside another of its company, or beside one in another company. */
@ConsoleController('console/role-templates')
export class ComparisonController {
  @PageAt(':roleTemplateId/compare')
  async page(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<JSX.Element> {
    const { name } = (await visit.ask(api.templates.read, [id])).roleTemplate;
    const companies = visit.companies.filter((company) => visit.may(api.queries.outline, company));
    const { query } = visit.context;
    const stage = oneOf('stage', query.text('stage') ?? 'working', Object.keys(STAGES) as OpenStage[]);
    const usual = companies.find((one) => one !== visit.company) ?? visit.company!;
    const company = oneOf('in', query.text('in') ?? usual, companies);

    const { outline: own } = await visit.ask(api.queries.outline, [id, stage]);
    const otherName = query.text('with') ?? own?.name ?? name;
    const { id: otherId } = await visit.in(company).ask(api.queries.findTemplate, [otherName, stage]);
    const other = otherId && (await visit.in(company).ask(api.queries.outline, [otherId, stage])).outline;
    const { roleTemplates } = await visit.ask(api.templates.list, [], { query: { $orderby: 'Name', $top: '$max' } });

    const names = roleTemplates.map((one) => one.name);
    const lacking = stage === 'working' ? 'has no role template named' : 'has no role in force named';
    return (
      <Layout title={`Compare ${name}`} section={SECTIONS.templates}>
        <Heading title="Compare" parent={{ label: name, path: templatePath(id) }} />
        <Filters path={visit.path} action="Compare">
          <QueryField name="with" label="With the role" value={otherName} suggestions={names} />
          <QueryField name="in" label="In" value={company} options={companies.map((one) => [one, one])} />
          <QueryField name="stage" label="Look at" value={stage} options={Object.entries(STAGES)} />
        </Filters>
        {!own ? (
          <Empty title={`${name} is not in force in ${visit.company}`}>Look at the working copies instead.</Empty>
        ) : !other ? (
          <Empty title={`${company} ${lacking} ${otherName}`}>Choose another role or company.</Empty>
        ) : (
          <Comparison
            sides={[own, other]}
            titles={[`${own.name} in ${visit.company}`, `${other.name} in ${company}`]}
          />
        )}
      </Layout>
    );
  }
}

const ROWS: Record<string, (outline: Outline) => string[]> = {
  Description: ({ description }) => (description ? [description] : []),
  'User level': ({ requiredUserLevel }) => [levelName(requiredUserLevel)],
  Type: ({ type }) => [typeName(type)],
  Module: ({ module }) => (module ? [module] : []),
  Duties: ({ duties }) => duties,
  Permissions: ({ permissions }) => permissions,
};

function Comparison({ sides, titles }: { sides: [Outline, Outline]; titles: string[] }): JSX.Element {
  const rows = Object.entries(ROWS).map(([label, valuesOf]) => {
    const [left, right] = [new Set(valuesOf(sides[0])), new Set(valuesOf(sides[1]))];
    const only = (one: Set<string>, other: Set<string>): string[] =>
      [...one].filter((value) => !other.has(value)).sort();
    return {
      label,
      own: [only(left, right), only(right, left)],
      shared: [...left].filter((value) => right.has(value)).sort(),
    };
  });
  const differing = rows.filter(({ own }) => own.some((values) => values.length > 0));
  const inBoth = rows
    .filter(({ shared }) => shared.length > 0)
    .map(({ label, shared }) => [label, shared.join(', ')] as const);
  return (
    <>
      {differing.length === 0 ? (
        <Empty title="No difference">They have the same level, type, module, duties and permissions.</Empty>
      ) : (
        <section class="card">
          <div class="card-head">
            <h2>Only in one of them</h2>
          </div>
          <SideBySide heads={['Field', ...titles]}>
            {differing.map(({ label, own }) => (
              <tr>
                <th scope="row">{label}</th>
                {own.map((values) => (
                  <td>
                    {values.length === 0 ? <span class="quiet">None</span> : <Marked mark="mark" values={values} />}
                  </td>
                ))}
              </tr>
            ))}
          </SideBySide>
        </section>
      )}
      <section class="card padded">
        <h2>In both</h2>
        <Facts facts={Object.fromEntries(inBoth)} layout="column" />
      </section>
    </>
  );
}
