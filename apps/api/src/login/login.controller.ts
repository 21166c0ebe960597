import { Controller, Post } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { ApiError, TOKEN } from '#contract';
import { Answer, BasicLoginFailed, CurrentContext, Operation, type RequestContext } from '../http/index.js';
import { PERMISSIONS } from '../settings/index.js';
import { Logins } from './logins.js';
import { readTokenRequest } from './token-request.js';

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
        scope: {
          type: 'string',
          example: PERMISSIONS.join(' '),
          description: `Limits the token to some of: ${PERMISSIONS.join(' ')}`,
        },
      },
    },
  })
  async token(@CurrentContext() context: RequestContext): Promise<Answer> {
    const { readings, isBasic, scope: asked } = readTokenRequest(context);
    const { token, scope } = await this.logins.logIn(readings, context.request, asked).catch((error: unknown) => {
      throw isBasic && ApiError.from(error)?.code === 'loginFailed' ? new BasicLoginFailed() : error;
    });
    const body = { access_token: token, token_type: 'bearer', expires_in: this.logins.tokenSeconds, scope };
    return new Answer(200, body, { Pragma: 'no-cache' }, true);
  }
}
