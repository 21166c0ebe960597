import { Controller, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { alreadyHeld, assertEverDeployed, assign, endAssignment, eventsOfType } from '#catalog';
import { knownAssignment, updateAssignment, type Assignment, type AssignmentId } from '#catalog';
import type { AccessHistoryEntry, ApiOperation, UserAssignment } from '#contract';
import { assignmentsAt, historyOfAssignment, judgedAssignment, type StoredCatalog } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Ids, Input, Operation } from '../http/decorators.js';
import { AgedAnswer } from '../http/preconditions.js';
import { Logins } from '../login/logins.js';
import {
  apiOperationsIn,
  chosen,
  finished,
  INSTANCES_PATH,
  NoParameters,
  RunsOneOf,
} from '../system/api-operations.js';
import type { InstanceAnswer } from '../system/api-operations.js';
import { assignmentFields, CreateAssignment, UpdateAssignment } from './assignment.dto.js';
import { ASSIGNMENT_TERMS, historyEntry } from './history.js';
import { ACCESS_OPERATIONS } from './operations.js';
import { assignmentLink, assignmentResource } from './resources.js';
import { assertConditionsHold, assignmentTag, tagHeader } from './tags.js';

type AssignmentAnswer = Answer<{ userAssignment: UserAssignment }>;
type AssignmentList = ListAnswer<'userAssignments', UserAssignment>;

export const END_ASSIGNMENT = 100121;

const APPLICABLE = [{ apiOperationId: END_ASSIGNMENT, name: 'End' }];

const IN_HISTORY: (keyof Assignment)[] = ['roleId', 'userId', ...ASSIGNMENT_TERMS];

const OF_ROLE = ':roleId/user-assignments';
const ONE = `${OF_ROLE}/:userAssignmentId`;

@ApiTags('Assignments')
@Controller('system/roles')
export class AssignmentsController {
  constructor(private readonly logins: Logins) {}

  @Post(OF_ROLE)
  @Operation(ACCESS_OPERATIONS.assign)
  create(
    @CurrentCall() call: Call,
    @Id('roleId') roleId: number,
    @Input() input: CreateAssignment,
  ): Promise<AssignmentAnswer> {
    const [holding, fields] = [{ roleId, userId: input.user.userId }, assignmentFields(input, call.timeZone)];
    return call.write(
      (catalog, now) => assign(catalog, holding, fields, now),
      (catalog, events, now, heldId) => {
        const [created] = eventsOfType(events, 'AssignmentCreated');
        return answer(call, catalog, heldId ?? created!.userAssignmentId, now, 201);
      },
      { answerId: (catalog, now) => alreadyHeld(catalog, holding, fields, now).id },
    );
  }

  @Get('user-assignments')
  @Operation(ACCESS_OPERATIONS.listAssignments)
  listAll(@CurrentCall() call: Call): Promise<AssignmentList> {
    return call.read((catalog, now) =>
      call.page(catalog, 'userAssignments', assignmentsAt(now), (one) => assignmentResource(call, one)),
    );
  }

  @Get(OF_ROLE)
  @Operation(ACCESS_OPERATIONS.listRoleAssignments)
  list(@CurrentCall() call: Call, @Id('roleId') roleId: number): Promise<AssignmentList> {
    return call.read((catalog, now) => {
      assertEverDeployed(catalog, roleId);
      return call.page(catalog, 'userAssignments', assignmentsAt(now, roleId), (one) => assignmentResource(call, one));
    });
  }

  @Get(ONE)
  @Operation(ACCESS_OPERATIONS.readAssignment)
  read(@CurrentCall() call: Call, @Ids() id: AssignmentId): Promise<AssignmentAnswer> {
    return call.read((catalog, now) => answer(call, catalog, knownAssignment(catalog, id).id, now));
  }

  @Put(ONE)
  @Operation(ACCESS_OPERATIONS.updateAssignment)
  update(
    @CurrentCall() call: Call,
    @Ids() id: AssignmentId,
    @Input() input: UpdateAssignment,
  ): Promise<AssignmentAnswer> {
    const fields = assignmentFields(input, call.timeZone);
    return call.write(
      (catalog, now) => updateAssignment(catalog, addressed(call, catalog, id), fields, now),
      (catalog, _, now) => answer(call, catalog, id.userAssignmentId, now),
    );
  }

  @Get(`${ONE}/history`)
  @Operation(ACCESS_OPERATIONS.listAssignmentHistory)
  history(@CurrentCall() call: Call, @Ids() id: AssignmentId): Promise<ListAnswer<'history', AccessHistoryEntry>> {
    const nameOf = this.logins.namesFor(call);
    return call.read((catalog) =>
      call.page(catalog, 'history', historyOfAssignment(knownAssignment(catalog, id).id), (past) =>
        historyEntry(call, nameOf, past, IN_HISTORY),
      ),
    );
  }

  @Get(`${ONE}/api-operations`)
  @Operation(ACCESS_OPERATIONS.listAssignmentOperations)
  operations(@CurrentCall() call: Call, @Ids() id: AssignmentId): Promise<ListAnswer<'apiOperations', ApiOperation>> {
    return call.read((catalog) => {
      knownAssignment(catalog, id);
      return call.page(catalog, 'apiOperations', apiOperationsIn(APPLICABLE), (one) => one);
    });
  }

  @Post(`${ONE}/${INSTANCES_PATH}`)
  @RunsOneOf(APPLICABLE, ACCESS_OPERATIONS.endAssignment)
  run(
    @CurrentCall() call: Call,
    @Ids() id: AssignmentId,
    @Id('apiOperationId') apiOperationId: number,
    @Input() _: NoParameters,
  ): Promise<InstanceAnswer> {
    const operation = chosen(APPLICABLE, apiOperationId);
    return call.write(
      (catalog, now) => endAssignment(catalog, addressed(call, catalog, id), now),
      (catalog, [first], time) => {
        const ended = knownAssignment(catalog, id);
        const reference = {
          objectId: ended.id,
          objectType: 'userAssignment',
          objectLink: assignmentLink(call, ended),
        } as const;
        return finished(call, operation, reference, first ?? { sequence: ended.changedAt, time });
      },
      { isFinal: true },
    );
  }
}

/** The assignment of a write, once the request's conditions hold. */
function addressed(call: Call, catalog: StoredCatalog, id: AssignmentId): AssignmentId {
  assertConditionsHold(call, () => assignmentTag(catalog, knownAssignment(catalog, id).id));
  return id;
}

function answer(call: Call, catalog: StoredCatalog, id: number, now: string, status = 200): AssignmentAnswer {
  const userAssignment = assignmentResource(call, judgedAssignment(catalog.sql, id, now));
  const tag = assignmentTag(catalog, id);
  const headers = { ...tagHeader(call, tag), ...(status === 201 && { Location: userAssignment.userAssignmentLink }) };
  return new (tag.status === userAssignment.status ? Answer : AgedAnswer)(status, { userAssignment }, headers);
}
