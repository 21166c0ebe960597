import { Module } from '@nestjs/common';
import { AuthzenController } from './authzen.controller.js';
import { Freshness } from './freshness.js';
import { GrantsController } from './grants.controller.js';

@Module({ controllers: [GrantsController, AuthzenController], providers: [Freshness] })
export class DecisionsModule {}
