import { Module } from '@nestjs/common';
import { Proxies } from '../http/proxies.js';
import { Admission } from './admission.js';
import { LoginController } from './login.controller.js';
import { Logins } from './logins.js';

@Module({
  controllers: [LoginController],
  providers: [Admission, Logins, Proxies],
  exports: [Admission, Logins, Proxies],
})
export class LoginModule {}
