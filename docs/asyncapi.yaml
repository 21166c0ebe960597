asyncapi: 3.0.0
info:
  title: Rolebook events
  version: '3'
  description: |
    Every change, as CloudEvents 1.0 in structured mode. Delivery is at least once, and first deliveries are in order
    within a company. A later release may add fields and event types: ignore those that you do not know.
    People appear by id alone: a user's names, username, email and phone, and an assignment's comment, stay in the log.
defaultContentType: application/cloudevents+json

channels:
  events:
    address: rolebook.events
    description: The topic that ROLEBOOK_KAFKA_TOPIC names. The key is the company.
    messages:
      event:
        $ref: '#/components/messages/Event'

operations:
  publish:
    action: send
    channel:
      $ref: '#/channels/events'

components:
  messages:
    Event:
      bindings:
        kafka:
          key: { type: string, description: The company }
      headers:
        type: object
        properties:
          content-type: { const: application/cloudevents+json }
      payload:
        $ref: '#/components/schemas/Event'

  schemas:
    Event:
      type: object
      required: [specversion, id, type, source, subject, time, sequence, changeend, logid, datacontenttype, data]
      properties:
        specversion: { const: '1.0' }
        id: { type: string, format: uuid, description: The same in every repeat }
        type: { type: string }
        source: { type: string, pattern: '^/rolebook/[A-Z0-9_-]+$', description: Ends in the company }
        subject:
          type: string
          pattern: '^((role-templates|duties|modules|users|roles/\d+/user-assignments|repository/commits)/\d+|repository/imports|company|requests|log)$'
        time: { type: string, format: date-time }
        sequence: { type: string, pattern: '^\d{20}$', description: "Counts the company's events from 1, without gaps" }
        changeend: { type: string, pattern: '^\d{20}$', description: The sequence of the same command's last event }
        logid: { type: string, format: uuid, description: The log's id when the event was written }
        datacontenttype: { const: application/json }
        data: { type: object }
      oneOf:
        - properties:
            type: { const: RoleTemplateCreated }
            data:
              allOf:
                - $ref: '#/components/schemas/OfRoleTemplate'
                - $ref: '#/components/schemas/RoleTemplateVersion'
                - $ref: '#/components/schemas/Created'
        - properties:
            type: { const: RoleTemplateUpdated }
            data:
              allOf:
                - $ref: '#/components/schemas/OfRoleTemplate'
                - $ref: '#/components/schemas/RoleTemplateVersion'
                - $ref: '#/components/schemas/Updated'
        - properties:
            type: { const: RoleTemplateDeleted }
            data:
              allOf:
                - $ref: '#/components/schemas/OfRoleTemplate'
                - $ref: '#/components/schemas/Deleted'
        - properties:
            type: { const: RoleTemplateCommitted }
            data:
              allOf:
                - $ref: '#/components/schemas/OfRoleTemplate'
                - $ref: '#/components/schemas/RoleTemplateStaged'
        - properties:
            type: { const: RoleTemplateDeployed }
            data:
              allOf:
                - $ref: '#/components/schemas/OfRoleTemplate'
                - $ref: '#/components/schemas/RoleTemplateStaged'
        - properties:
            type: { const: RoleTemplateImported }
            data:
              allOf:
                - $ref: '#/components/schemas/OfRoleTemplate'
                - $ref: '#/components/schemas/Imported'
        - properties:
            type: { const: DutyCreated }
            data:
              allOf:
                - $ref: '#/components/schemas/OfDuty'
                - $ref: '#/components/schemas/DutyVersion'
                - $ref: '#/components/schemas/Created'
        - properties:
            type: { const: DutyUpdated }
            data:
              allOf:
                - $ref: '#/components/schemas/OfDuty'
                - $ref: '#/components/schemas/DutyVersion'
                - $ref: '#/components/schemas/Updated'
        - properties:
            type: { const: DutyDeleted }
            data:
              allOf:
                - $ref: '#/components/schemas/OfDuty'
                - $ref: '#/components/schemas/Deleted'
        - properties:
            type: { const: DutyCommitted }
            data:
              allOf:
                - $ref: '#/components/schemas/OfDuty'
                - $ref: '#/components/schemas/DutyStaged'
        - properties:
            type: { const: DutyDeployed }
            data:
              allOf:
                - $ref: '#/components/schemas/OfDuty'
                - $ref: '#/components/schemas/DutyStaged'
        - properties:
            type: { const: DutyImported }
            data:
              allOf:
                - $ref: '#/components/schemas/OfDuty'
                - $ref: '#/components/schemas/Imported'
        - properties:
            type: { const: ModuleCreated }
            data:
              allOf:
                - $ref: '#/components/schemas/OfModule'
                - $ref: '#/components/schemas/ModuleVersion'
                - $ref: '#/components/schemas/Created'
        - properties:
            type: { const: ModuleUpdated }
            data:
              allOf:
                - $ref: '#/components/schemas/OfModule'
                - $ref: '#/components/schemas/ModuleVersion'
                - $ref: '#/components/schemas/Updated'
        - properties:
            type: { const: ModuleDeleted }
            data:
              allOf:
                - $ref: '#/components/schemas/OfModule'
                - $ref: '#/components/schemas/Deleted'
        - properties:
            type: { const: ModuleCommitted }
            data:
              allOf:
                - $ref: '#/components/schemas/OfModule'
                - $ref: '#/components/schemas/ModuleStaged'
        - properties:
            type: { const: ModuleDeployed }
            data:
              allOf:
                - $ref: '#/components/schemas/OfModule'
                - $ref: '#/components/schemas/ModuleStaged'
        - properties:
            type: { const: ModuleImported }
            data:
              allOf:
                - $ref: '#/components/schemas/OfModule'
                - $ref: '#/components/schemas/Imported'
        - properties: { type: { const: LineageRecorded }, data: { $ref: '#/components/schemas/LineageLearnt' } }
        - properties: { type: { const: TombstoneRecorded }, data: { $ref: '#/components/schemas/Tombstone' } }
        - properties: { type: { const: CommitRecorded }, data: { $ref: '#/components/schemas/Commit' } }
        - properties: { type: { const: CommitApproved }, data: { $ref: '#/components/schemas/Approval' } }
        - properties: { type: { const: DeploymentRecorded }, data: { $ref: '#/components/schemas/Deployment' } }
        - properties: { type: { const: BundleImported }, data: { $ref: '#/components/schemas/Import' } }
        - properties: { type: { const: ApprovalRequired }, data: { $ref: '#/components/schemas/ByOperator' } }
        - properties: { type: { const: ApprovalLifted }, data: { $ref: '#/components/schemas/ByOperator' } }
        - properties: { type: { const: RequestChangedNothing }, data: { $ref: '#/components/schemas/KeptKey' } }
        - properties: { type: { const: LogRestored }, data: { $ref: '#/components/schemas/Restore' } }
        - properties: { type: { const: ForeignEventSkipped }, data: { $ref: '#/components/schemas/Skip' } }
        - properties: { type: { const: UserCreated }, data: { $ref: '#/components/schemas/User' } }
        - properties: { type: { const: UserUpdated }, data: { $ref: '#/components/schemas/User' } }
        - properties: { type: { const: UserStatusChanged }, data: { $ref: '#/components/schemas/User' } }
        - properties: { type: { const: AssignmentCreated }, data: { $ref: '#/components/schemas/Assignment' } }
        - properties: { type: { const: AssignmentUpdated }, data: { $ref: '#/components/schemas/Assignment' } }
        - properties: { type: { const: AssignmentEnded }, data: { $ref: '#/components/schemas/Ending' } }

    Id: { type: integer, minimum: 1 }
    Ids: { type: array, items: { type: integer }, uniqueItems: true }
    ObjectType: { enum: [roleTemplate, duty, module] }
    Lineage:
      type: array
      items: { type: string }
      description: What a version descends from, as in a bundle

    OfRoleTemplate:
      required: [roleTemplateId, userId]
      properties:
        roleTemplateId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    OfDuty:
      required: [dutyId, userId]
      properties:
        dutyId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    OfModule:
      required: [moduleId, userId]
      properties:
        moduleId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    ModuleVersion:
      type: object
      required: [name, description]
      properties:
        name: { type: string }
        description: { type: [string, 'null'] }

    DutyVersion:
      allOf: [{ $ref: '#/components/schemas/ModuleVersion' }]
      required: [requiredUserLevel]
      properties:
        requiredUserLevel: { type: integer, minimum: 100, maximum: 500 }
        permissions:
          type: array
          items: { type: string, maxLength: 200 }
          uniqueItems: true
          description: What the duty allows. An event from before duties had permissions lacks the field, which means none
        conflictsWith:
          $ref: '#/components/schemas/Ids'
          description: The duties that one person must not hold with it. It binds both ways. Where it is absent, there are none

    RoleTemplateVersion:
      allOf: [{ $ref: '#/components/schemas/ModuleVersion' }]
      required: [type, requiredUserLevel, moduleId, dutyIds]
      properties:
        type: { enum: [1, 2] }
        requiredUserLevel: { type: integer, minimum: 200, maximum: 500 }
        moduleId: { type: [integer, 'null'] }
        dutyIds: { $ref: '#/components/schemas/Ids' }

    Updated:
      description: It comes with the whole working copy, not only what changed
      properties:
        reason:
          enum: [edit, duty-added, duty-removed, discard, restore, import]
          description: What moved the working copy. A revert gives restore. Version 1 has none for a duty or a module

    Created:
      description: A working copy appears. It is a new object, or a deleted one that is brought back under its id
      allOf: [{ $ref: '#/components/schemas/Updated' }]
      properties:
        key: { type: string, description: The UUID that names it in bundles. Version 1 has it for a template only }
        scope: { enum: [LOCAL, GLOBAL], description: Version 1 has it for a template only }

    Deleted:
      allOf: [{ $ref: '#/components/schemas/Updated' }]
      required: [name]
      properties:
        name: { type: string }

    Staged:
      description: The version that is now the committed or the deployed one. It is null for a deletion
      required: [name, commitId, version]
      properties:
        name: { type: string }
        commitId: { $ref: '#/components/schemas/Id' }

    RoleTemplateStaged:
      allOf: [{ $ref: '#/components/schemas/Staged' }]
      properties:
        version: { oneOf: [{ $ref: '#/components/schemas/RoleTemplateVersion' }, { type: 'null' }] }

    DutyStaged:
      allOf: [{ $ref: '#/components/schemas/Staged' }]
      properties:
        version: { oneOf: [{ $ref: '#/components/schemas/DutyVersion' }, { type: 'null' }] }

    ModuleStaged:
      allOf: [{ $ref: '#/components/schemas/Staged' }]
      properties:
        version: { oneOf: [{ $ref: '#/components/schemas/ModuleVersion' }, { type: 'null' }] }

    Provenance:
      required: [name, key]
      properties:
        name: { type: string }
        key: { type: string }
        formerKeys: { type: array, items: { type: string }, description: The keys that it had before }
        lineage: { $ref: '#/components/schemas/Lineage' }
        authors:
          type: array
          description: Who made the difference, by their ids at the source. Absent if the bundle named nobody
          items: { properties: { userId: { type: integer } } }
        earlierAuthors:
          type: array
          items: { properties: { userId: { type: integer }, upTo: { type: string } } }
        importers:
          type: array
          description: Who imported it, or what it was made from, into the companies that it came through
          items: { properties: { userId: { type: integer }, importId: { type: string } } }

    Imported:
      description: The object is GLOBAL from now on, and has this key. Its content comes in the events around this one
      allOf: [{ $ref: '#/components/schemas/Provenance' }]
      required: [kind]
      properties:
        kind: { enum: [created, changed, deleted, adopted] }
        isByName: { const: true, description: The source's own key for this duty or module is not known yet }

    LineageLearnt:
      description: An import found the same content here, and these objects take its lineage too. No version moves
      required: [objectType, objectIds, commitId, lineage, userId]
      properties:
        objectType: { $ref: '#/components/schemas/ObjectType' }
        objectIds: { $ref: '#/components/schemas/Ids' }
        commitId: { $ref: '#/components/schemas/Id' }
        lineage: { $ref: '#/components/schemas/Lineage' }
        userId: { $ref: '#/components/schemas/Id' }

    Tombstone:
      description: An import deleted what was never here. It gets an id, and no version
      allOf: [{ $ref: '#/components/schemas/Provenance' }]
      required: [objectType, objectId, commitId, userId]
      properties:
        objectType: { $ref: '#/components/schemas/ObjectType' }
        objectId: { $ref: '#/components/schemas/Id' }
        commitId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    Commit:
      description: Follows the commit's events about single objects
      required: [commitId, message, templateCount, userId]
      properties:
        commitId: { $ref: '#/components/schemas/Id' }
        message: { type: string }
        templateCount: { type: integer, minimum: 0 }
        dutyCount: { type: integer, minimum: 0 }
        moduleCount: { type: integer, minimum: 0 }
        source:
          type: [object, 'null']
          description: For an import, the commit that it brought
          properties: { logId: { type: string }, company: { type: string }, commitId: { type: integer } }
        revertedCommitId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    Approval:
      description: A second person agrees to all that deploying the commit would put in force. No version moves
      required: [commitId, userId]
      properties:
        commitId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id', description: The approver }

    Forced:
      properties:
        createsViolations: { const: true, description: Force accepted that users get duties that conflict }

    Deployment:
      description: Follows the deployment's events about single objects, if there are any
      allOf: [{ $ref: '#/components/schemas/Forced' }]
      required: [commitId, userId]
      properties:
        commitId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    Import:
      description: An import's last event
      allOf: [{ $ref: '#/components/schemas/Forced' }]
      required: [source, sourceCommitId, commitId, userId]
      properties:
        source:
          type: [object, 'null']
          required: [logId, company]
          properties: { logId: { type: string }, company: { type: string } }
        sourceCommitId: { type: [integer, 'null'] }
        commitId: { type: [integer, 'null'], description: "The target's new commit, or null if it made none" }
        formatVersion: { type: integer, description: "The bundle's" }
        stage: { enum: [working, committed, deployed], description: How far it went }
        awaitedCommitId: { $ref: '#/components/schemas/Id', description: It stopped for this commit's approval }
        unsettled:
          type: object
          description: After a promotion, the ids of each type that may still differ from the source's commit
          additionalProperties: { $ref: '#/components/schemas/Ids' }
        userId: { $ref: '#/components/schemas/Id' }

    ByOperator:
      required: [userId]
      properties:
        userId: { const: 0, description: "A setting, or an operator's command" }

    KeptKey:
      description: It keeps the idempotency key of a request that changed nothing. A consumer can pass over it
      required: [userId]
      properties:
        userId: { $ref: '#/components/schemas/Id' }

    Skip:
      description: It holds the place of what another program wrote to the log. A consumer can pass over it
      required: [foreignType, userId]
      properties:
        foreignType: { type: string, description: The type that the other program gave its event }
        userId: { const: 0, description: "An operator's command" }

    Restore:
      description: The log went back to an earlier state. All events that it once had from this sequence on are undone
      required: [reason, restoredTo, lastLostSequence, userId]
      properties:
        reason: { enum: [backup, confirmation], description: 'A backup was served, or confirm-restore was run' }
        restoredTo:
          type: [string, 'null']
          format: date-time
          description: When the backup was made, or else the time of the company's last kept event, if it has one
        lastLostSequence: { type: [integer, 'null'], description: The highest sequence known to have been lost }
        userId: { const: 0, description: The operator }

    User:
      description: The user as they now are. After a change to private details alone, it is the same as before
      required: [subjectUserId, status, userLevel, userId]
      properties:
        subjectUserId: { $ref: '#/components/schemas/Id', description: The person concerned }
        status: { enum: [4, 7, 9], description: '4 active, 7 on leave, 9 inactive' }
        userLevel: { type: integer, minimum: 100, maximum: 500 }
        userId: { $ref: '#/components/schemas/Id', description: The author }

    Assignment:
      description: The assignment as it now is. No event tells that its validFrom or its validTo has come
      required: [userAssignmentId, roleId, subjectUserId, validFrom, validTo, userId]
      properties:
        userAssignmentId: { $ref: '#/components/schemas/Id' }
        roleId: { $ref: '#/components/schemas/Id', description: The template's roleTemplateId }
        subjectUserId: { $ref: '#/components/schemas/Id', description: The person concerned }
        validFrom: { type: string, format: date-time }
        validTo:
          { type: [string, 'null'], format: date-time, description: The first instant at which it no longer holds }
        notBefore:
          type: string
          format: date-time
          description: The start that was asked for, where a clock had passed it. It counts only if that clock was ahead
        exceptions:
          type: array
          description: Only in an event that was given an exception reason. The violations that the reason covers
          items:
            properties:
              dutyId: { $ref: '#/components/schemas/Id' }
              otherDutyId: { $ref: '#/components/schemas/Id' }
              otherAssignmentId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id', description: The author }

    Ending:
      description: It is over for good, and validTo is now, unless it had expired. So is validFrom, if it had not begun
      allOf: [{ $ref: '#/components/schemas/Assignment' }]
      required: [reason]
      properties:
        reason:
          enum: [revocation, deactivation, expiry]
          description: A deactivation ends all of a user's assignments, in the same change as UserStatusChanged. An expiry makes way for another assignment
