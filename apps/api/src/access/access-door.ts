import { Injectable } from '@nestjs/common';
import type { AssignmentId } from '#catalog';
import { bind } from '#rambase';
import type { Call } from '../http/call.js';
import { CreateAssignment, UpdateAssignment } from './assignment.dto.js';
import { AssignmentsController, END_ASSIGNMENT } from './assignments.controller.js';
import { RolesController } from './roles.controller.js';
import { CreateUser, UpdateUser } from './user.dto.js';
import { UsersController } from './users.controller.js';
import { ViolationsController } from './violations.controller.js';

type Fields = Parameters<typeof bind>[1];

/** The door's handlers for roles, users and assignments. */
@Injectable()
export class AccessDoor {
  readonly handlers = {
    listRoles: (call: Call) => this.roles.list(call),
    readRole: (call: Call, id: number) => this.roles.read(call, id),
    listRoleDuties: (call: Call, id: number) => this.roles.duties(call, id),

    createUser: (call: Call, fields: Fields) => this.users.create(call, bind(CreateUser, fields)),
    listUsers: (call: Call) => this.users.list(call),
    readUser: (call: Call, id: number) => this.users.read(call, id),
    updateUser: (call: Call, id: number, fields: Fields) => this.users.update(call, id, bind(UpdateUser, fields)),
    setUserStatus: (call: Call, id: number, apiOperationId: number) => this.users.run(call, id, apiOperationId, {}),

    assign: (call: Call, roleId: number, fields: Fields) =>
      this.assignments.create(call, roleId, bind(CreateAssignment, fields)),
    listAssignments: (call: Call) => this.assignments.listAll(call),
    listRoleAssignments: (call: Call, roleId: number) => this.assignments.list(call, roleId),
    readAssignment: (call: Call, id: AssignmentId) => this.assignments.read(call, id),
    updateAssignment: (call: Call, id: AssignmentId, fields: Fields) =>
      this.assignments.update(call, id, bind(UpdateAssignment, fields)),
    endAssignment: (call: Call, id: AssignmentId) => this.assignments.run(call, id, END_ASSIGNMENT, {}),
    listViolations: (call: Call) => this.violations.list(call),
  };

  constructor(
    private readonly roles: RolesController,
    private readonly users: UsersController,
    private readonly assignments: AssignmentsController,
    private readonly violations: ViolationsController,
  ) {}
}
