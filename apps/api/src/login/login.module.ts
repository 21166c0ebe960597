import { Module } from '@nestjs/common';
import { Admission } from './admission.js';
import { LoginController } from './login.controller.js';
import { Logins } from './logins.js';

@Module({ controllers: [LoginController], providers: [Admission, Logins], exports: [Admission, Logins] })
export class LoginModule {}
