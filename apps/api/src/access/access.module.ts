import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { AccessDoor } from './access-door.js';
import { AssignmentsController } from './assignments.controller.js';
import { RolesController } from './roles.controller.js';
import { UsersController } from './users.controller.js';
import { ViolationsController } from './violations.controller.js';

// Providers too, so that the door can have them injected.
const controllers = [RolesController, UsersController, AssignmentsController, ViolationsController];

@Module({ imports: [LoginModule], controllers, providers: [...controllers, AccessDoor], exports: [AccessDoor] })
export class AccessModule {}
