import { Controller, Get, Post, Put } from '@nestjs/common';
import { ApiOperation as Documented, ApiTags } from '@nestjs/swagger';
import {
  checkedLine,
  createUser,
  eventsOfType,
  knownUser,
  Refusal,
  setUserStatus,
  updateUser,
  UserStatus,
} from '#catalog';
import type { AccessHistoryEntry, ApiOperation, UserDetails, UserOrAuthor } from '#contract';
import { listParameter } from '#rambase';
import { historyOfUser, usersFoundBy, type StoredCatalog } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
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
import { userReference } from '../system/user-reference.js';
import { historyEntry, USER_FIELDS_IN_HISTORY } from './history.js';
import { ACCESS_OPERATIONS } from './operations.js';
import { userResource } from './resources.js';
import { assertConditionsHold, tagHeader, userTag } from './tags.js';
import { CreateUser, UpdateUser, userFields } from './user.dto.js';

type UserAnswer = Answer<{ user: UserDetails }>;

export const USER_OPERATIONS = [
  { apiOperationId: 100771, name: 'Activate', status: UserStatus.Active },
  { apiOperationId: 100759, name: 'Put on leave', status: UserStatus.OnLeave },
  { apiOperationId: 100758, name: 'Deactivate', status: UserStatus.Inactive },
];

@ApiTags('Users')
@Controller('system/users')
export class UsersController {
  constructor(private readonly logins: Logins) {}

  @Post()
  @Operation(ACCESS_OPERATIONS.createUser)
  create(@CurrentCall() call: Call, @Input() input: CreateUser): Promise<UserAnswer> {
    return call.write(
      (catalog) => createUser(catalog, userFields(input), (userId) => this.logins.isClient(userId)),
      (catalog, events) => {
        const user = userResource(call, knownUser(catalog, eventsOfType(events, 'UserCreated')[0]!.subjectUserId));
        return new Answer(
          201,
          { user },
          { Location: user.userLink, ...tagHeader(call, userTag(catalog, user.userId)) },
        );
      },
    );
  }

  @Get()
  @Operation(ACCESS_OPERATIONS.listUsers)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'users', UserDetails>> {
    const search = checkedLine('search', listParameter(call.request.query, 'search')) ?? undefined;
    return call.read((catalog) =>
      call.page(catalog, 'users', usersFoundBy(search), (user) => userResource(call, user)),
    );
  }

  @Get(':userId')
  // Generated clients know the route by this id.
  @Documented({ operationId: 'System_user' })
  @Operation(ACCESS_OPERATIONS.readUser)
  read(@CurrentCall() call: Call, @Id('userId') userId: number): Promise<Answer<{ user: UserOrAuthor }>> {
    return call.read((catalog) => {
      const user = catalog.people.user(userId);
      if (user) {
        call.require('access:read');
        return new Answer(200, { user: userResource(call, user) }, tagHeader(call, userTag(catalog, userId)));
      }
      // History still links to an author whose client has been removed.
      const name = this.logins.namesFor(call)(userId, catalog.counters.position) ?? null;
      if (name === null && !catalog.people.isAuthor(userId)) throw new Refusal('userNotFound', [userId]);
      return new Answer(200, { user: { userId, name, userLink: userReference(call, userId).userLink } });
    });
  }

  @Put(':userId')
  @Operation(ACCESS_OPERATIONS.updateUser)
  update(
    @CurrentCall() call: Call,
    @Id('userId') id: number,
    @Input() input: UpdateUser,
  ): Promise<Answer<{ user: UserOrAuthor }>> {
    return call.write(
      (catalog) => updateUser(catalog, addressed(call, catalog, id), userFields(input)),
      (catalog) =>
        new Answer(200, { user: userResource(call, knownUser(catalog, id)) }, tagHeader(call, userTag(catalog, id))),
      { isFinal: Object.values(input).every((value) => value === undefined) },
    );
  }

  @Get(':userId/history')
  @Operation(ACCESS_OPERATIONS.listUserHistory)
  history(@CurrentCall() call: Call, @Id('userId') id: number): Promise<ListAnswer<'history', AccessHistoryEntry>> {
    const nameOf = this.logins.namesFor(call);
    return call.read((catalog) =>
      call.page(catalog, 'history', historyOfUser(knownUser(catalog, id).id), (past) =>
        historyEntry(call, nameOf, past, USER_FIELDS_IN_HISTORY),
      ),
    );
  }

  @Get(':userId/api-operations')
  @Operation(ACCESS_OPERATIONS.listUserOperations)
  operations(@CurrentCall() call: Call, @Id('userId') id: number): Promise<ListAnswer<'apiOperations', ApiOperation>> {
    return call.read((catalog) => {
      knownUser(catalog, id);
      return call.page(catalog, 'apiOperations', apiOperationsIn(USER_OPERATIONS), (one) => one);
    });
  }

  @Post(`:userId/${INSTANCES_PATH}`)
  @RunsOneOf(USER_OPERATIONS, ACCESS_OPERATIONS.setUserStatus)
  run(
    @CurrentCall() call: Call,
    @Id('userId') id: number,
    @Id('apiOperationId') apiOperationId: number,
    @Input() _: NoParameters,
  ): Promise<InstanceAnswer> {
    const operation = chosen(USER_OPERATIONS, apiOperationId);
    const reference = { objectId: id, objectType: 'user', objectLink: userReference(call, id).userLink } as const;
    return call.write(
      (catalog, now) => setUserStatus(catalog, addressed(call, catalog, id), operation.status, now),
      (_, [first], time, sequence) => finished(call, operation, reference, first ?? { sequence: sequence!, time }),
      { answerId: (catalog) => knownUser(catalog, id).changedAt },
    );
  }
}

/** The user of a write, once the request's conditions hold. */
function addressed(call: Call, catalog: StoredCatalog, id: number): number {
  assertConditionsHold(call, () => userTag(catalog, knownUser(catalog, id).id));
  return id;
}
