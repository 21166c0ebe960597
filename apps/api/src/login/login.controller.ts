import { Controller, Post } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { unescape } from 'node:querystring';
import { ApiError, TOKEN } from '#contract';
import { decodeBody, Query } from '#rambase';
import { Answer } from '../http/answer.js';
import { CurrentContext, Operation } from '../http/decorators.js';
import type { RequestContext } from '../http/request-context.js';
import { Logins } from './logins.js';

@ApiTags('Login')
@Controller('oauth2')
export class LoginController {
  constructor(private readonly logins: Logins) {}

  @Post('access_token')
  @Operation({ summary: 'Get an access token', isOpen: true, plain: TOKEN })
  @ApiConsumes('application/x-www-form-urlencoded')
  @ApiBody({
    description: 'The id and the secret may come as HTTP Basic instead.',
    schema: {
      type: 'object',
      required: ['grant_type'],
      properties: {
        grant_type: { type: 'string', enum: ['client_credentials'] },
        client_id: { type: 'string', example: 'admin' },
        client_secret: { type: 'string', format: 'password' },
      },
    },
  })
  async token(@CurrentContext() context: RequestContext): Promise<Answer> {
    const form = new Query(decodeBody(context.bodyBytes, context.contentType).trim());
    if (form.text('grant_type') !== 'client_credentials') throw new ApiError('grantUnsupported');

    const readings = basicCredentials(context.header('authorization'));
    const basic = readings.find((reading) => this.logins.accepts(...reading)) ?? readings[0];
    const [clientId, secret] = basic ?? [form.text('client_id') ?? '', form.raw('client_secret') ?? ''];
    const token = await this.logins.logIn(clientId, secret, context.request.ip);
    return Answer.json({ access_token: token, token_type: 'bearer', expires_in: this.logins.tokenSeconds });
  }
}

/**
 * OAuth asks for the id and the secret to be form-encoded first. Some clients do so and some do not, so both are read.
 * Any other scheme is ignored: real clients send their stale Bearer token here.
 */
function basicCredentials(authorization = ''): [clientId: string, secret: string][] {
  const encoded = /^Basic +(\S+)$/i.exec(authorization)?.[1];
  if (!encoded) return [];

  const [clientId = '', ...rest] = Buffer.from(encoded, 'base64').toString().split(':');
  const secret = rest.join(':');
  const formDecoded = (text: string): string => unescape(text.replaceAll('+', ' '));
  return [
    [clientId, secret],
    [formDecoded(clientId), formDecoded(secret)],
  ];
}
