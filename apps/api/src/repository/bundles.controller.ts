import { Controller, Get, Inject, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { driftFrom, exportBundle, exportExcerpt, isClearedToLeave } from '#catalog';
import { MAX_EXCERPT_KEYS, STAGES, type Bundle, type Drift, type Excerpt } from '#catalog';
import { ApiError, type ObjectImportReport } from '#contract';
import type { StoredCatalog } from '#read-model';
import { SETTINGS } from '../core.module.js';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Input, Operation } from '../http/decorators.js';
import { Logins } from '../login/logins.js';
import type { Settings } from '../settings/settings.js';
import { ExcerptRequest, ImportRequest } from './bundle.dto.js';
import { Imports } from './imports.js';
import { REPOSITORY_OPERATIONS } from './operations.js';
import { needsApprovalIn } from './second-person.js';

@ApiTags('Repository')
@Controller('system/repository')
export class BundlesController {
  constructor(
    private readonly logins: Logins,
    private readonly imports: Imports,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('bundle')
  @Operation(REPOSITORY_OPERATIONS.exportBundle)
  export(@CurrentCall() call: Call): Promise<Answer<{ bundle: Bundle }>> {
    const commitId = call.request.query.integer('commitId');
    return call.read(
      (catalog) => new Answer(200, { bundle: exportBundle(catalog, commitId, this.logins.namesFor(call)) }),
    );
  }

  @Post('excerpts')
  @Operation(REPOSITORY_OPERATIONS.exportExcerpt)
  excerpt(@CurrentCall() call: Call, @Input() input: ExcerptRequest): Promise<Answer<{ excerpt: Excerpt }>> {
    const { keys, after, sinceCommitId } = input;
    if (keys && keys.length > MAX_EXCERPT_KEYS) throw new ApiError('outOfRange', ['keys.length', 0, MAX_EXCERPT_KEYS]);
    if (after && (sinceCommitId ?? null) === null) throw new ApiError('required', ['sinceCommitId']);

    const excerptOf = (catalog: StoredCatalog): Excerpt => exportExcerpt(catalog, input, this.logins.namesFor(call));
    const isFirstStep = !keys && (sinceCommitId ?? null) === null;
    if (!isFirstStep) return call.read((catalog) => new Answer(200, { excerpt: excerptOf(catalog) }));

    return call.readCaughtUp((catalog) => {
      const excerpt = excerptOf(catalog);
      if (!needsApprovalIn(catalog, this.settings)) return new Answer(200, { excerpt });
      const awaitsApproval = !isClearedToLeave(catalog, excerpt.bundle.commitId!);
      return new Answer(200, { excerpt: { ...excerpt, awaitsApproval } });
    });
  }

  @Get('drift')
  @Operation(REPOSITORY_OPERATIONS.readDrift)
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
  import(@CurrentCall() call: Call, @Input() input: ImportRequest): Promise<Answer<{ import: ObjectImportReport }>> {
    return this.imports.run(call, input);
  }
}
