import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { NIL as NIL_UUID } from 'uuid';
import { driftFrom, exportBundle, exportExcerpt, isApprovedForPromotion, MAX_EXCERPT_KEYS, STAGES } from '#catalog';
import type { Bundle, Drift, Excerpt } from '#catalog';
import { ApiError, DRIFT, OBJECT_IMPORT, type ObjectImportReport } from '#contract';
import type { StoredCatalog } from '#read-model';
import { Answer, CurrentCall, Input, Operation, type Call, type OperationSpec } from '../http/index.js';
import { COUNT } from '../openapi/schemas.js';
import { ExcerptDocument, ExcerptRequest, ExportedBundle, ImportRequest } from './bundle.dto.js';
import { reportWithoutPeople } from './import-report.js';
import { importBundle } from './imports.js';
import { OF_COMMIT } from './repository.dto.js';

const TO_IMPORT = {
  needs: ['templates:write', 'repository:commit', 'repository:deploy'],
  needsToLook: ['templates:read', 'repository:read'],
} satisfies Partial<OperationSpec>;

@ApiTags('Repository')
@Controller('system/repository')
export class BundlesController {
  @Get('bundle')
  @Operation({
    summary: 'Export every committed version as of a commit',
    needs: ['repository:read'],
    version: 2,
    parameters: OF_COMMIT,
    document: { root: 'bundle', dto: ExportedBundle },
  })
  export(@CurrentCall() call: Call): Promise<Answer<{ bundle: Bundle }>> {
    const commitId = call.request.query.integer('commitId');
    return call.read((catalog) => new Answer(200, { bundle: exportBundle(catalog, commitId, call.nameOf) }));
  }

  @Post('excerpts')
  @Operation({
    summary: "Export some of a commit's entries, for a promotion. It changes nothing",
    needs: ['repository:read'],
    version: 2,
    input: { wrapper: 'excerpt', dto: ExcerptRequest },
    document: { root: 'excerpt', dto: ExcerptDocument },
  })
  excerpt(@CurrentCall() call: Call, @Input() input: ExcerptRequest): Promise<Answer<{ excerpt: Excerpt }>> {
    const { keys, after, sinceCommitId } = input;
    if (keys && keys.length > MAX_EXCERPT_KEYS) throw new ApiError('outOfRange', ['keys.length', 0, MAX_EXCERPT_KEYS]);
    if (after && (sinceCommitId ?? null) === null) throw new ApiError('required', ['sinceCommitId']);

    const excerptOf = (catalog: StoredCatalog): Excerpt => exportExcerpt(catalog, input, call.nameOf);
    const isFirstStep = !keys && (sinceCommitId ?? null) === null;
    if (!isFirstStep) return call.read((catalog) => new Answer(200, { excerpt: excerptOf(catalog) }));

    return call.readCaughtUp((catalog) => {
      const excerpt = excerptOf(catalog);
      if (!call.needsApproval(catalog)) return new Answer(200, { excerpt });
      const awaitsApproval = !isApprovedForPromotion(catalog, excerpt.bundle.commitId!);
      return new Answer(200, { excerpt: { ...excerpt, awaitsApproval } });
    });
  }

  @Get('drift')
  @Operation({
    summary: 'List the keys that may have drifted since the last promotion from a source',
    ...TO_IMPORT,
    version: 2,
    parameters: {
      logId: {
        schema: { type: 'string', example: NIL_UUID },
        description: "As in the source of the promotion's bundle",
        required: true,
      },
      company: { schema: { type: 'string', example: 'DEV' }, required: true },
      stage: { schema: { type: 'string', enum: [...STAGES] }, description: 'How far it will go. Default: deployed' },
      after: {
        schema: COUNT,
        description: 'The `next` of the page before, or 0 for every object',
      },
    },
    output: { root: 'drift', item: DRIFT },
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
  @Operation({
    summary: 'Import a bundle, all or nothing',
    ...TO_IMPORT,
    version: 2,
    input: { wrapper: 'import', dto: ImportRequest, maxMebibytes: 32 },
    status: [201, 200],
    output: { root: 'import', item: OBJECT_IMPORT },
    withoutPeople: reportWithoutPeople,
  })
  import(@CurrentCall() call: Call, @Input() input: ImportRequest): Promise<Answer<{ import: ObjectImportReport }>> {
    return importBundle(call, input);
  }
}
