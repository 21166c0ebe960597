import { Controller, Get, Post, Put } from '@nestjs/common';
import { ApiOperation as Documented, ApiTags } from '@nestjs/swagger';
import { checkedLine, createUser, eventsOfType, knownUser, Refusal, setUserStatus, updateUser } from '#catalog';
import { UserStatus } from '#catalog';
import { USER, USER_OR_AUTHOR, type AccessHistoryEntry, type UserDetails, type UserOrAuthor } from '#contract';
import { listParameter } from '#rambase';
import { historyOfUser, usersFoundBy, type StoredCatalog } from '#read-model';
import { Answer, CurrentCall, Id, Input, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
import { Clients } from '../login/clients/clients.js';
import { TEXT } from '../openapi/schemas.js';
import { API_OPERATION_LIST, chosen, finished, INSTANCES_PATH, listApplicable } from '../system/api-operations.js';
import { RunsOneOf, type ApiOperationList, type InstanceAnswer, type NoParameters } from '../system/api-operations.js';
import { historyEntry, LIST_HISTORY, USER_FIELDS_IN_HISTORY } from './history.js';
import { userResource } from './resources.js';
import { assertConditionsHold, tagHeader, userTag } from './tags.js';
import { CreateUser, UpdateUser, userFields } from './user.dto.js';

type UserAnswer = Answer<{ user: UserDetails }>;

export const USER_OPERATIONS = [
  { apiOperationId: 100771, name: 'Activate', status: UserStatus.Active },
  { apiOperationId: 100759, name: 'Put on leave', status: UserStatus.OnLeave },
  { apiOperationId: 100758, name: 'Deactivate', status: UserStatus.Inactive },
];

const expands = ['authentication'];
const USER_IF_READABLE = { output: { root: 'user', item: USER_OR_AUTHOR }, expands };

const userIdOf = ({ userId, userLink }: UserDetails): UserOrAuthor => ({ userId, name: null, userLink });

@ApiTags('Users')
@Controller('system/users')
export class UsersController {
  constructor(private readonly clients: Clients) {}

  @Post()
  @Operation({
    summary: 'Create a user',
    needs: ['access:write'],
    input: { wrapper: 'user', dto: CreateUser },
    status: 201,
    output: { root: 'user', item: USER },
    expands,
    withoutPeople: (user: UserDetails, { isFirstAnswer }) => (isFirstAnswer ? user : userIdOf(user)),
  })
  create(@CurrentCall() call: Call, @Input() input: CreateUser): Promise<UserAnswer> {
    return call.write(
      (catalog) => createUser(catalog, userFields(input), this.clients.isClient),
      (catalog, events) => answer(call, catalog, eventsOfType(events, 'UserCreated')[0]!.subjectUserId, 201),
    );
  }

  @Get()
  @Operation({
    summary: 'List users',
    needs: ['access:read'],
    ...listOf('users', USER, usersFoundBy(undefined)),
    parameters: {
      search: { schema: TEXT, description: 'Words to find in names, username and email', mayBeEmpty: true },
    },
    expands,
  })
  list(@CurrentCall() call: Call): Promise<ListAnswer<'users', UserDetails>> {
    const search = checkedLine('search', listParameter(call.request.query, 'search')) ?? undefined;
    return call.read((catalog) => call.page(catalog, usersFoundBy(search), (user) => userResource(call, user)));
  }

  @Get(':userId')
  // Generated clients know the route by this id.
  @Documented({ operationId: 'System_user' })
  @Operation({
    summary: "Read a user, which needs access:read, or an author's name, which does not",
    ...USER_IF_READABLE,
  })
  read(@CurrentCall() call: Call, @Id('userId') userId: number): Promise<Answer<{ user: UserOrAuthor }>> {
    return call.read((catalog) => {
      if (catalog.people.user(userId)) {
        call.require('access:read');
        return answer(call, catalog, userId);
      }
      // History still links to an author whose client has been removed.
      const name = call.nameOf(userId, catalog.counters.position) ?? null;
      if (name === null && !catalog.people.isAuthor(userId)) throw new Refusal('userNotFound', [userId]);
      return new Answer(200, { user: { userId, name, userLink: call.userLink(userId) } });
    });
  }

  @Put(':userId')
  @Operation({
    summary: "Change a user's fields that are sent",
    needs: ['access:write'],
    input: { wrapper: 'user', dto: UpdateUser },
    ...USER_IF_READABLE,
    withoutPeople: userIdOf,
  })
  update(
    @CurrentCall() call: Call,
    @Id('userId') id: number,
    @Input() input: UpdateUser,
  ): Promise<Answer<{ user: UserOrAuthor }>> {
    return call.write(
      (catalog) => updateUser(catalog, addressed(call, catalog, id), userFields(input)),
      (catalog) => answer(call, catalog, id),
      { isFinal: Object.values(input).every((value) => value === undefined) },
    );
  }

  @Get(':userId/history')
  @Operation(LIST_HISTORY)
  history(@CurrentCall() call: Call, @Id('userId') id: number): Promise<ListAnswer<'history', AccessHistoryEntry>> {
    return call.read((catalog) =>
      call.page(catalog, historyOfUser(knownUser(catalog, id).id), (past) =>
        historyEntry(call, past, USER_FIELDS_IN_HISTORY),
      ),
    );
  }

  @Get(':userId/api-operations')
  @Operation({ summary: 'List what can be run on a user', needs: ['access:read'], ...API_OPERATION_LIST })
  operations(@CurrentCall() call: Call, @Id('userId') id: number): Promise<ApiOperationList> {
    return listApplicable(call, USER_OPERATIONS, (catalog) => knownUser(catalog, id));
  }

  @Post(`:userId/${INSTANCES_PATH}`)
  @RunsOneOf(USER_OPERATIONS, {
    summary: 'Deactivate or activate a user, or put one on leave',
    needs: ['access:write'],
  })
  run(
    @CurrentCall() call: Call,
    @Id('userId') id: number,
    @Id('apiOperationId') apiOperationId: number,
    @Input() _: NoParameters,
  ): Promise<InstanceAnswer> {
    const operation = chosen(USER_OPERATIONS, apiOperationId);
    const reference = { objectId: id, objectType: 'user', objectLink: call.userLink(id) } as const;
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

function answer(call: Call, catalog: StoredCatalog, id: number, status = 200): UserAnswer {
  const user = userResource(call, knownUser(catalog, id));
  const headers = { ...(status === 201 && { Location: user.userLink }), ...tagHeader(call, userTag(catalog, id)) };
  return new Answer(status, { user }, headers);
}
