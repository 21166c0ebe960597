import { Module } from '@nestjs/common';
import { Admission } from './admission.js';
import { AuthorNames } from './author-names.js';
import { BrowserSessions } from './browser/browser-sessions.js';
import { SignOn } from './browser/sign-on.js';
import { SignOuts } from './browser/sign-outs.js';
import { Clients } from './clients/clients.js';
import { InstanceProofController } from './instance-proof.controller.js';
import { LoginController } from './login.controller.js';
import { Logins } from './logins.js';
import { Approvers } from './sign-on/approvers.js';
import { Issuers } from './sign-on/issuers.js';

@Module({
  controllers: [InstanceProofController, LoginController],
  providers: [Admission, Approvers, AuthorNames, BrowserSessions, Clients, Issuers, Logins, SignOn, SignOuts],
  exports: [Admission, Approvers, AuthorNames, BrowserSessions, Clients, SignOn],
})
export class LoginModule {}
