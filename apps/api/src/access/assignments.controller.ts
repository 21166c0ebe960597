import { Controller, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { alreadyHeld, assertEverDeployed, assign, endAssignment, eventsOfType, knownAssignment } from '#catalog';
import { updateAssignment, type Assignment, type AssignmentId } from '#catalog';
import { USER_ASSIGNMENT, type AccessHistoryEntry, type UserAssignment } from '#contract';
import { assignmentsAt, historyOfAssignment, judgedAssignment, type StoredCatalog } from '#read-model';
import { AgedAnswer, Answer, CurrentCall, Id, Ids, Input, listOf, Operation, type Call } from '../http/index.js';
import type { ListAnswer } from '../http/index.js';
import { API_OPERATION_LIST, chosen, finished, INSTANCES_PATH, listApplicable } from '../system/api-operations.js';
import { RunsOneOf, type ApiOperationList, type InstanceAnswer, type NoParameters } from '../system/api-operations.js';
import { assignmentFields, CreateAssignment, UpdateAssignment } from './assignment.dto.js';
import { ASSIGNMENT_TERMS, historyEntry, LIST_HISTORY } from './history.js';
import { assignmentIdOf, assignmentLink, assignmentResource, sentPartOf } from './resources.js';
import { assertConditionsHold, assignmentTag, tagHeader } from './tags.js';

type AssignmentAnswer = Answer<{ userAssignment: UserAssignment }>;
type AssignmentList = ListAnswer<'userAssignments', UserAssignment>;

export const END_ASSIGNMENT = 100121;

const APPLICABLE = [{ apiOperationId: END_ASSIGNMENT, name: 'End' }];

const IN_HISTORY: (keyof Assignment)[] = ['roleId', 'userId', ...ASSIGNMENT_TERMS];

const OF_ROLE = ':roleId/user-assignments';
const ONE = `${OF_ROLE}/:userAssignmentId`;

const ONE_ASSIGNMENT = { root: 'userAssignment', item: USER_ASSIGNMENT };
const ASSIGNMENT_LIST = listOf('userAssignments', USER_ASSIGNMENT, assignmentsAt(new Date().toISOString()));

@ApiTags('Assignments')
@Controller('system/roles')
export class AssignmentsController {
  @Post(OF_ROLE)
  @Operation({
    summary: 'Assign a user to a role',
    needs: ['access:write'],
    input: { wrapper: 'userAssignment', dto: CreateAssignment },
    status: 201,
    output: ONE_ASSIGNMENT,
    withoutPeople: sentPartOf,
  })
  create(
    @CurrentCall() call: Call,
    @Id('roleId') roleId: number,
    @Input() input: CreateAssignment,
  ): Promise<AssignmentAnswer> {
    const [holding, fields] = [{ roleId, userId: input.user.userId }, assignmentFields(input, call.settings.timeZone)];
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
  @Operation({ summary: 'List the assignments of all roles', needs: ['access:read'], ...ASSIGNMENT_LIST })
  listAll(@CurrentCall() call: Call): Promise<AssignmentList> {
    return call.read((catalog, now) => call.page(catalog, assignmentsAt(now), (one) => assignmentResource(call, one)));
  }

  @Get(OF_ROLE)
  @Operation({ summary: "List a role's assignments", needs: ['access:read'], ...ASSIGNMENT_LIST })
  list(@CurrentCall() call: Call, @Id('roleId') roleId: number): Promise<AssignmentList> {
    return call.read((catalog, now) => {
      assertEverDeployed(catalog, roleId);
      return call.page(catalog, assignmentsAt(now, roleId), (one) => assignmentResource(call, one));
    });
  }

  @Get(ONE)
  @Operation({ summary: 'Read an assignment', needs: ['access:read'], output: ONE_ASSIGNMENT })
  read(@CurrentCall() call: Call, @Ids() id: AssignmentId): Promise<AssignmentAnswer> {
    return call.read((catalog, now) => answer(call, catalog, knownAssignment(catalog, id).id, now));
  }

  @Put(ONE)
  @Operation({
    summary: "Change an assignment's dates or comment",
    needs: ['access:write'],
    input: { wrapper: 'userAssignment', dto: UpdateAssignment },
    output: ONE_ASSIGNMENT,
    withoutPeople: assignmentIdOf,
  })
  update(
    @CurrentCall() call: Call,
    @Ids() id: AssignmentId,
    @Input() input: UpdateAssignment,
  ): Promise<AssignmentAnswer> {
    const fields = assignmentFields(input, call.settings.timeZone);
    return call.write(
      (catalog, now) => updateAssignment(catalog, addressed(call, catalog, id), fields, now),
      (catalog, _, now) => answer(call, catalog, id.userAssignmentId, now),
    );
  }

  @Get(`${ONE}/history`)
  @Operation(LIST_HISTORY)
  history(@CurrentCall() call: Call, @Ids() id: AssignmentId): Promise<ListAnswer<'history', AccessHistoryEntry>> {
    return call.read((catalog) =>
      call.page(catalog, historyOfAssignment(knownAssignment(catalog, id).id), (past) =>
        historyEntry(call, past, IN_HISTORY),
      ),
    );
  }

  @Get(`${ONE}/api-operations`)
  @Operation({
    summary: 'List what can be run on an assignment',
    needs: ['access:read'],
    ...API_OPERATION_LIST,
  })
  operations(@CurrentCall() call: Call, @Ids() id: AssignmentId): Promise<ApiOperationList> {
    return listApplicable(call, APPLICABLE, (catalog) => knownAssignment(catalog, id));
  }

  @Post(`${ONE}/${INSTANCES_PATH}`)
  @RunsOneOf(APPLICABLE, { summary: 'End an assignment now', needs: ['access:write'] })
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
