import { Controller, Get, Post } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import { NIL as NIL_UUID } from 'uuid';
import { v7 as timeOrderedUuid } from 'uuid';
import { acceptedEvents, driftFrom, eventsOfType, exportBundle, exportExcerpt, exportFormat1 } from '#catalog';
import { leftAloneBy, MAX_EXCERPT_KEYS, planImport, STAGES } from '#catalog';
import type { Bundle, Drift, Excerpt, ImportPlan } from '#catalog';
import { ApiError, type ImportReport, type ObjectImportReport } from '#contract';
import { oneOf, wholeNumber } from '#rambase';
import { assertMemoryFor } from '#runtime';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Input, Operation } from '../http/decorators.js';
import { Logins } from '../login/logins.js';
import { ExcerptRequest, ImportRequest } from './bundle.dto.js';
import { inVersion1 } from './changes.js';
import { findingsOf, importedChanges } from './import-report.js';
import { REPOSITORY_OPERATIONS } from './operations.js';

/** What planning takes for each entry before it asks the read model anything, and so before the heap is next checked. */
const PLAN_BYTES_PER_ENTRY = 2000;

@ApiTags('Repository')
@Controller('system/repository')
export class BundlesController {
  constructor(private readonly logins: Logins) {}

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
    return call.read((catalog) => {
      const bundle = call.isVersion2
        ? exportBundle(catalog, commitId, this.logins.namesFor(call))
        : exportFormat1(catalog, commitId);
      return new Answer(200, { bundle });
    });
  }

  @Post('excerpts')
  @Operation(REPOSITORY_OPERATIONS.exportExcerpt)
  excerpt(@CurrentCall() call: Call, @Input() input: ExcerptRequest): Promise<Answer<{ excerpt: Excerpt }>> {
    const { keys, after, sinceCommitId } = input;
    if (keys && keys.length > MAX_EXCERPT_KEYS) throw new ApiError('outOfRange', ['keys.length', 0, MAX_EXCERPT_KEYS]);
    if (after && (sinceCommitId ?? null) === null) throw new ApiError('required', ['sinceCommitId']);
    return call.read(
      (catalog) => new Answer(200, { excerpt: exportExcerpt(catalog, input, this.logins.namesFor(call)) }),
    );
  }

  @Get('drift')
  @Operation(REPOSITORY_OPERATIONS.readDrift)
  @ApiQuery({
    name: 'logId',
    description: "As in the source of the promotion's bundle",
    schema: { type: 'string', example: NIL_UUID },
  })
  @ApiQuery({ name: 'company', schema: { type: 'string', example: 'DEV' } })
  @ApiQuery({ name: 'stage', required: false, description: 'How far it will go. Default: deployed', enum: STAGES })
  @ApiQuery({
    name: 'after',
    required: false,
    description: 'The `next` of the page before, or 0 for every object',
    schema: { type: 'integer', minimum: 0 },
  })
  drift(@CurrentCall() call: Call): Promise<Answer<{ drift: Drift }>> {
    const { query } = call.request;
    const required = (name: string): string => {
      const value = query.text(name);
      if (value === undefined) throw new ApiError('required', [name]);
      return value;
    };
    const [source, after] = [{ logId: required('logId'), company: required('company') }, query.integer('after')];
    const stage = query.choice('stage', STAGES) ?? 'deployed';
    return call.readCaughtUp((catalog) => new Answer(200, { drift: driftFrom(catalog, source, stage, after) }));
  }

  @Post('imports')
  @Operation(REPOSITORY_OPERATIONS.importBundle)
  async import(
    @CurrentCall() call: Call,
    @Input() input: ImportRequest,
  ): Promise<Answer<{ import: ImportReport | ObjectImportReport }>> {
    const answer = await this.importObjects(call, input);
    if (call.isVersion2) return answer;

    const { settledKeys, ...report } = answer.body!.import;
    const changes = report.changes.filter(({ objectType }) => objectType === 'roleTemplate').map(inVersion1);
    return new Answer(answer.status, { import: { ...report, changes } });
  }

  importObjects(call: Call, { dryRun, ...input }: ImportRequest): Promise<Answer<{ import: ObjectImportReport }>> {
    const { roleTemplates, duties, modules } = input.bundle;
    assertMemoryFor(PLAN_BYTES_PER_ENTRY * (roleTemplates.length + (duties?.length ?? 0) + (modules?.length ?? 0)));

    const stage = typeof input.stage === 'string' ? oneOf('stage', input.stage, STAGES) : undefined;
    const command = { ...input, stage, newKey: () => timeOrderedUuid() };
    const [{ language }, importer] = [
      call.request,
      { userId: call.session.client.userId, nameOf: this.logins.namesFor(call) },
    ];

    if (dryRun) {
      return call.readCaughtUp((catalog) => {
        const plan = planImport(catalog, command);
        const changes = importedChanges(catalog, plan.events, catalog.counters.position, importer);
        const settledKeys = input.bundle.partial ? plan.settledKeys : undefined;
        return new Answer(200, { import: { commitId: null, changes, ...findingsOf(plan, language), settledKeys } });
      });
    }

    call.require(...call.operation.needs!);
    let plan: ImportPlan | undefined;
    return call.write(
      (catalog) => acceptedEvents((plan = planImport(catalog, command))),
      (catalog, events) => {
        const commitId = eventsOfType(events, 'CommitRecorded')[0]?.commitId ?? null;
        // A repeat decided nothing, and tells what is kept and unmanaged now.
        const findings = findingsOf(
          plan ?? { ...leftAloneBy(catalog, command), conflicts: [], overridden: [] },
          language,
        );
        const changes = importedChanges(catalog, events, (events[0]?.sequence ?? 0) - 1, importer);
        return new Answer(201, { import: { commitId, changes, ...findings } });
      },
    );
  }
}
