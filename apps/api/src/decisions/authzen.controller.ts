import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AUTHZEN_CONFIGURATION, DECISION, DECISIONS, FOUND_ACTIONS, FOUND_ENTITIES } from '#contract';
import type { AuthzenConfiguration, Decision, Decisions, FoundActions, FoundEntities } from '#contract';
import { Answer, assertKnownParameters, CurrentCall, CurrentContext, Operation, withQuery } from '../http/index.js';
import type { Call, OperationSpec, RequestContext } from '../http/index.js';
import { Decider } from './decider.js';
import { Freshness } from './freshness.js';
import { decideMany } from './many-evaluations.js';
import { ACTION_SEARCH, EVALUATION, EVALUATIONS, RESOURCE_SEARCH, SUBJECT_SEARCH } from './questions.js';
import type { ActionSearch, Evaluation, Evaluations, ResourceSearch, SubjectSearch } from './questions.js';
import { checkedBy, Question } from './read-question.js';
import { pageOf } from './search-page.js';

const V1 = '/access/v1';
const HOW_TO_NAME_COMPANY =
  'A login with several companies must name one. Add ?$db=COMPANY to an endpoint, or to this address to get endpoints that have it';

const CHECK = { needs: ['access:check'], needsCompany: true } satisfies Partial<OperationSpec>;

// For the examples in OpenAPI.
const subject = { type: 'user', id: 'ann' };
const action = { name: 'receive' };
const resource = { type: 'goods', id: '4711' };

/** The OpenID AuthZEN Authorization API 1.0. */
@ApiTags('Decisions')
@Controller()
export class AuthzenController {
  constructor(private readonly freshness: Freshness) {}

  @Post(`${V1}/evaluation`)
  @Operation({
    summary: 'Ask whether a user may do something',
    ...CHECK,
    question: { schema: EVALUATION, example: { subject, action, resource, context: { explain: true } } },
    plain: DECISION,
  })
  evaluation(@CurrentCall() call: Call, @Question() evaluation: Evaluation): Promise<Answer<Decision>> {
    return this.ask(call, (decider) => decider.decide(evaluation));
  }

  @Post(`${V1}/evaluations`)
  @Operation({
    summary: 'Ask many such questions at once',
    ...CHECK,
    question: {
      schema: EVALUATIONS,
      example: { subject, resource, evaluations: [{ action }, { action: { name: 'ship' } }] },
    },
    plain: DECISIONS,
  })
  evaluations(@CurrentCall() call: Call, @Question() question: Evaluations): Promise<Answer<Decisions>> {
    if (!question.evaluations?.length) return this.evaluation(call, checkedBy(EVALUATION, question));
    return this.ask(call, (decider) => ({ evaluations: decideMany(decider, question, call) }));
  }

  @Post(`${V1}/search/subject`)
  @Operation({
    summary: 'Find the users who may do something',
    ...CHECK,
    question: { schema: SUBJECT_SEARCH, example: { subject: { type: subject.type }, action, resource } },
    plain: FOUND_ENTITIES,
  })
  subjects(@CurrentCall() call: Call, @Question() search: SubjectSearch): Promise<Answer<FoundEntities>> {
    return this.ask(call, (decider) => {
      const { page, items } = pageOf(decider.usernames(search), call.store.company, search);
      return { page, results: items.map((id) => ({ type: search.subject.type, id })) };
    });
  }

  @Post(`${V1}/search/resource`)
  @Operation({
    summary: 'Find the resources that a user may do something to',
    ...CHECK,
    question: { schema: RESOURCE_SEARCH, example: { subject, action, resource: { type: resource.type } } },
    plain: FOUND_ENTITIES,
  })
  resources(@CurrentCall() call: Call, @Question() search: ResourceSearch): Promise<Answer<FoundEntities>> {
    return this.ask(call, (decider) => {
      const { ids, isEveryIdAllowed } = decider.resourceIds(search);
      const { page, items } = pageOf(ids, call.store.company, search);
      const results = items.map((id) => ({ type: search.resource.type, id }));
      return { page, context: isEveryIdAllowed ? { isEveryIdAllowed } : undefined, results };
    });
  }

  @Post(`${V1}/search/action`)
  @Operation({
    summary: 'Find what a user may do to a resource',
    ...CHECK,
    question: { schema: ACTION_SEARCH, example: { subject, resource } },
    plain: FOUND_ACTIONS,
  })
  actions(@CurrentCall() call: Call, @Question() search: ActionSearch): Promise<Answer<FoundActions>> {
    return this.ask(call, (decider) => {
      const { page, items } = pageOf(decider.actions(search), call.store.company, search);
      return { page, results: items.map((name) => ({ name })) };
    });
  }

  /** A `$db` is passed on unchecked, since a stranger must not learn which companies there are. */
  @Get('.well-known/authzen-configuration')
  @Operation({ summary: 'Find the AuthZEN routes', isOpen: true, plain: AUTHZEN_CONFIGURATION })
  configuration(@CurrentContext() { baseUrl, query, operation }: RequestContext): Answer {
    assertKnownParameters(query, operation!);
    const company = query.raw('$db');
    const endpoint = (path: string): string =>
      baseUrl + withQuery(`${V1}/${path}`, company === undefined ? [] : [['$db', company]]);
    return Answer.json({
      policy_decision_point: baseUrl,
      access_evaluation_endpoint: endpoint('evaluation'),
      access_evaluations_endpoint: endpoint('evaluations'),
      search_subject_endpoint: endpoint('search/subject'),
      search_resource_endpoint: endpoint('search/resource'),
      search_action_endpoint: endpoint('search/action'),
      ...(company === undefined && { company_selection: HOW_TO_NAME_COMPANY }),
    } satisfies AuthzenConfiguration);
  }

  private ask<Body extends object>(call: Call, answer: (decider: Decider) => Body): Promise<Answer<Body>> {
    return this.freshness.read(
      call,
      (catalog, now) => new Answer(200, answer(new Decider(catalog, now, call.request.language))),
    );
  }
}
