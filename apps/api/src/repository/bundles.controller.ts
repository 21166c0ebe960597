import { Controller, Get, Post } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { acceptedEvents, eventsOfType, exportBundle, planImport, Refusal, type Bundle } from '#catalog';
import type { ImportReport } from '#contract';
import { wholeNumber } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Input, Operation } from '../http/decorators.js';
import { ImportRequest } from './bundle.dto.js';
import { conflictResources, importedChanges } from './import-report.js';
import { REPOSITORY_OPERATIONS } from './operations.js';

type ImportAnswer = Answer<{ import: ImportReport }>;

@ApiTags('Repository')
@Controller('system/repository')
export class BundlesController {
  @Get('bundle')
  @Operation(REPOSITORY_OPERATIONS.exportBundle)
  @ApiQuery({
    name: 'commitId',
    required: false,
    description: 'Default: the newest',
    schema: { type: 'integer', minimum: 1 },
  })
  export(@CurrentCall() call: Call): Promise<Answer<{ bundle: Bundle }>> {
    // An empty commitId is refused: a script's unset variable must not ship the newest commit instead of the reviewed one.
    const given = call.request.query.raw('commitId');
    const commitId = given === undefined ? undefined : wholeNumber('commitId', given);
    return call.read((catalog) => new Answer(200, { bundle: bundleAsOf(catalog, call.store.company, commitId) }));
  }

  @Post('imports')
  @Operation(REPOSITORY_OPERATIONS.importBundle)
  import(@CurrentCall() call: Call, @Input() { bundle, force, dryRun }: ImportRequest): Promise<ImportAnswer> {
    const { language } = call.request;
    const command = { bundle, force, newKey: () => timeOrderedUuid() };

    if (dryRun) {
      return call.readCaughtUp((catalog) => {
        const plan = planImport(catalog, command);
        const changes = importedChanges(catalog, plan.events, catalog.counters.position);
        const conflicts = conflictResources(plan.conflicts, language);
        const overridden = conflictResources(plan.overridden, language);
        return new Answer(200, { import: { commitId: null, changes, conflicts, overridden } });
      });
    }

    let overridden: Refusal[] = [];
    return call.write(
      (catalog) => {
        const plan = planImport(catalog, command);
        overridden = plan.overridden;
        return acceptedEvents(plan);
      },
      (catalog, events) => {
        const commitId = eventsOfType(events, 'CommitRecorded')[0]?.commitId ?? null;
        const changes = importedChanges(catalog, events, (events[0]?.sequence ?? 0) - 1);
        const report = { commitId, changes, conflicts: [], overridden: conflictResources(overridden, language) };
        return new Answer(201, { import: report });
      },
    );
  }
}

function bundleAsOf(catalog: StoredCatalog, company: string, commitId = catalog.counters.lastCommitId): Bundle {
  if (catalog.counters.lastCommitId === 0) throw new Refusal('noCommits');

  // The log id is the commit's own, so that an export is the same before and after a restore.
  const { logId, sequence } = catalog.history.commit(commitId);
  return exportBundle({
    source: { logId, company },
    commitId,
    versions: catalog.lastCommittedBetween(0, commitId),
    duty: (id) => catalog.duties.asOf(id, sequence),
    module: (id) => catalog.modules.asOf(id, sequence),
  });
}
