import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { SystemController } from './system.controller.js';

@Module({ imports: [LoginModule], controllers: [SystemController] })
export class SystemModule {}
