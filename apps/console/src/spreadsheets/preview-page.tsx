import type { JSX } from 'preact';
import { api } from '#api';
import type { SpreadsheetImport } from '#contract';
import { counted } from '#runtime';
import type { Visit } from '../http/index.js';
import { ChangeCard, Differences, Edge, Empty, FormCard, Heading, Layout, Rows, SECTIONS } from '../parts/index.js';
import { Subheading, type Column } from '../parts/index.js';
import { carrying, requiredUpload } from './upload.js';

type Counts = NonNullable<SpreadsheetImport['counts']>;
type Assignment = SpreadsheetImport['assignments'][number];
type Skipped = SpreadsheetImport['skippedRows'][number];

const EFFECTS: Record<Exclude<keyof Counts, 'rowsSkipped'>, [verb: string, one: string, many?: string]> = {
  rolesCreated: ['creates', 'role template'],
  rolesChanged: ['changes', 'role template'],
  dutiesCreated: ['creates', 'duty', 'duties'],
  dutiesChanged: ['changes', 'duty', 'duties'],
  modulesCreated: ['creates', 'module'],
  usersCreated: ['creates', 'user'],
  usersChanged: ['changes', 'user'],
  assignmentsAdded: ['adds', 'assignment'],
};

const ASSIGNMENT_COLUMNS: Column<Assignment>[] = [
  { label: 'User', cell: ({ user }) => user.username },
  { label: 'Role', cell: ({ role }) => role.name },
  { label: 'From', cell: ({ validFrom }) => (validFrom ? <Edge time={validFrom} of="start" /> : 'At once') },
  { label: 'To', cell: ({ validTo }) => <Edge time={validTo} of="end" /> },
  { label: 'Row', cell: ({ row }) => row },
];

const WHY_SKIPPED: Record<Skipped['because'], string> = {
  ended: 'Its last day has passed',
  heldLonger: 'The user has the role for more time than that, and keeps it',
};

export async function previewPage(visit: Visit): Promise<JSX.Element> {
  const upload = await requiredUpload(visit.form);
  const { bytes, options } = upload;
  const query = { ...options, dryRun: 'true' };
  const { spreadsheetImport: report } = await visit.ask(api.spreadsheets.import, [bytes], { query });
  const { kind, counts, rowCount, sheet, headerRow, noListsBecause, mark } = report;
  const effects = Object.entries(EFFECTS).flatMap(([name, [verb, one, many]]) => {
    const count = counts?.[name as keyof Counts] ?? 0;
    return count > 0 ? `${verb} ${counted(count, one, many)}` : [];
  });
  const listed = report.changes.length + report.users.length + report.assignments.length + report.skippedRows.length;
  const unlisted = Object.values(counts ?? {}).reduce((sum, count) => sum + count, 0) - listed;
  const { path } = SECTIONS.upload;
  return (
    <Layout title={`Preview of ${upload.name}`} section={SECTIONS.upload}>
      <Heading
        title={`Preview of ${upload.name}`}
        parent={SECTIONS.upload}
        about={`${counted(rowCount, 'row')} of ${kind}${sheet ? `, from the sheet ${sheet}` : ''}${headerRow > 1 ? `, below the header in row ${headerRow}` : ''}. Nothing has been changed yet.`}
      />
      {counts && effects.length === 0 ? (
        <Empty title="Nothing to import">This file would change nothing in {visit.company}.</Empty>
      ) : (
        <FormCard
          submit="Import"
          cancelTo={path}
          action={`${path}/apply`}
          hidden={{ ...carrying(upload), ...options, mark: mark! }}
          enctype="multipart/form-data"
          isWide
        >
          <p>
            In {visit.company} this {counts ? new Intl.ListFormat('en-GB').format(effects) : 'can be imported'}.{' '}
            {kind === 'roles'
              ? 'They become working copies, to be reviewed and committed.'
              : 'That takes effect at once.'}
          </p>
        </FormCard>
      )}
      {noListsBecause && <p class="notice">{noListsBecause}.</p>}
      {!noListsBecause && unlisted > 0 && (
        <p class="notice warning">
          The lists below leave out {unlisted.toLocaleString('en')} more, which the import includes.
        </p>
      )}
      <Lists report={report} />
    </Layout>
  );
}

function Lists({ report: { changes, users, assignments, skippedRows } }: { report: SpreadsheetImport }): JSX.Element {
  const why: Column<Skipped> = { label: 'Why', cell: ({ because }) => WHY_SKIPPED[because] };
  return (
    <>
      {skippedRows.length > 0 && (
        <>
          <Subheading title="Rows that add no assignment" />
          <Rows columns={[...ASSIGNMENT_COLUMNS, why]} items={skippedRows} stacks />
        </>
      )}
      {changes.map((change) => (
        <ChangeCard change={{ ...change, authors: [] }} sides={['Now', 'Afterwards']}>
          <small>Row {change.row}</small>
        </ChangeCard>
      ))}
      {assignments.length > 0 && (
        <>
          <Subheading title="New assignments" />
          <Rows columns={ASSIGNMENT_COLUMNS} items={assignments} stacks />
        </>
      )}
      {users.length > 0 && <Subheading title="Users" />}
      {users.map(({ username, kind, row, differences }) => (
        <article class="card">
          <div class="card-head">
            <h3>{username}</h3>
            <span class={`badge ${kind}`}>{kind}</span>
            <small class="actions">Row {row}</small>
          </div>
          <Differences differences={differences} sides={['Now', 'Afterwards']} />
        </article>
      ))}
    </>
  );
}
