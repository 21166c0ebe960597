import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { AuditController } from './audit.controller.js';

// A provider too, so that the door can have it injected.
const controllers = [AuditController];

@Module({ imports: [LoginModule], controllers, providers: controllers, exports: controllers })
export class AuditModule {}
