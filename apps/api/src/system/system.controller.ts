import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ApiError, DOMAIN_VALUE, DOMAINS, domainValues, ERROR_MESSAGE, ERROR_MESSAGES, SESSION } from '#contract';
import { withNouns, type Domain } from '#contract';
import { oneOf, parseTop } from '#rambase';
import { Answer, CurrentCall, CurrentContext, Id, Operation, type Call, type RequestContext } from '../http/index.js';
import { TOP } from '../openapi/schemas.js';

/** The small resources that others link to. */
@ApiTags('System')
@Controller('system')
export class SystemController {
  @Get('sessions/current')
  @Operation({ summary: 'Read who is logged in', output: { root: 'session', item: SESSION } })
  session(@CurrentCall() { session: { client }, store }: Call): Answer {
    return new Answer(200, { session: { pid: client.userId, database: store.company, apiClientId: client.clientId } });
  }

  @Get('error-messages/:errorMessageId')
  @Operation({ summary: 'Read an error message', output: { root: 'errorMessage', item: ERROR_MESSAGE } })
  errorMessage(
    @CurrentCall() call: Call,
    @CurrentContext() { path }: RequestContext,
    @Id('errorMessageId') errorMessageId: number,
  ): Answer {
    const definition = Object.values(ERROR_MESSAGES).find(({ id }) => id === errorMessageId);
    if (!definition) throw new ApiError('routeNotFound', [path]);

    const errorMessage = {
      errorMessageId,
      httpStatusCode: definition.status,
      message: withNouns(definition.text, 'eng'),
      translatedMessage: withNouns(definition.text, call.request.language),
      errorMessageLink: call.link(`/system/error-messages/${errorMessageId}`),
    };
    return new Answer(200, { errorMessage });
  }

  @Get('domain-values/applicable-values')
  @Operation({
    summary: "List a field's values",
    parameters: {
      object: { schema: { type: 'string', enum: Object.keys(DOMAINS) }, required: true },
      field: {
        schema: { type: 'string', enum: [...new Set(Object.values(DOMAINS).flatMap(Object.keys))] },
        required: true,
      },
      $top: { schema: TOP, description: 'Default: all' },
    },
    output: { root: 'domainValues', item: DOMAIN_VALUE, isList: true },
  })
  domainValues(@CurrentCall() { request: { query, language } }: Call): Answer {
    const named = <Value>(parameter: string, among: Record<string, Value>): Value =>
      among[oneOf(parameter, query.text(parameter) ?? '', Object.keys(among))]!;
    const domain = named('field', named<Record<string, Domain>>('object', DOMAINS));
    return new Answer(200, {
      domainValues: domainValues(domain, language).slice(0, parseTop(query, Infinity, Infinity)),
    });
  }
}
