asyncapi: 3.0.0
info:
  title: Rolebook events
  version: '1'
  description: |
    Every change, as CloudEvents 1.0 in structured mode. Delivery is at least once, and first deliveries are in order
    within a company. A later release may add fields and event types: ignore those that you do not know.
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
          pattern: '^((role-templates|duties|modules|repository/commits)/\d+|repository/imports)$'
        time: { type: string, format: date-time }
        sequence: { type: string, pattern: '^\d{20}$', description: "Counts the company's events from 1, without gaps" }
        changeend: { type: string, pattern: '^\d{20}$', description: The sequence of the same command's last event }
        logid: { type: string, format: uuid, description: The log's id when the event was written }
        datacontenttype: { const: application/json }
        data: { type: object }
      oneOf:
        - properties: { type: { const: RoleTemplateCreated }, data: { $ref: '#/components/schemas/Created' } }
        - properties: { type: { const: RoleTemplateUpdated }, data: { $ref: '#/components/schemas/Updated' } }
        - properties: { type: { const: RoleTemplateDeleted }, data: { $ref: '#/components/schemas/Deleted' } }
        - properties: { type: { const: RoleTemplateCommitted }, data: { $ref: '#/components/schemas/Staged' } }
        - properties: { type: { const: RoleTemplateDeployed }, data: { $ref: '#/components/schemas/Staged' } }
        - properties: { type: { const: RoleTemplateImported }, data: { $ref: '#/components/schemas/Imported' } }
        - properties: { type: { const: DutyCreated }, data: { $ref: '#/components/schemas/Duty' } }
        - properties: { type: { const: DutyUpdated }, data: { $ref: '#/components/schemas/Duty' } }
        - properties: { type: { const: DutyDeleted }, data: { $ref: '#/components/schemas/DeletedDuty' } }
        - properties: { type: { const: ModuleCreated }, data: { $ref: '#/components/schemas/Module' } }
        - properties: { type: { const: ModuleUpdated }, data: { $ref: '#/components/schemas/Module' } }
        - properties: { type: { const: ModuleDeleted }, data: { $ref: '#/components/schemas/DeletedModule' } }
        - properties: { type: { const: CommitRecorded }, data: { $ref: '#/components/schemas/Commit' } }
        - properties: { type: { const: DeploymentRecorded }, data: { $ref: '#/components/schemas/Deployment' } }
        - properties: { type: { const: BundleImported }, data: { $ref: '#/components/schemas/Import' } }

    Id: { type: integer, minimum: 1 }
    Reason:
      { enum: [edit, duty-added, duty-removed, discard, restore, import], description: What moved the working copy }

    Version:
      type: object
      required: [name, description, type, requiredUserLevel, moduleId, dutyIds]
      properties:
        name: { type: string }
        description: { type: [string, 'null'] }
        type: { enum: [1, 2] }
        requiredUserLevel: { type: integer, minimum: 200, maximum: 500 }
        moduleId: { type: [integer, 'null'] }
        dutyIds: { type: array, items: { type: integer }, uniqueItems: true }

    Updated:
      description: The whole working copy, not only what changed
      allOf: [{ $ref: '#/components/schemas/Version' }]
      required: [roleTemplateId, reason, userId]
      properties:
        roleTemplateId: { $ref: '#/components/schemas/Id' }
        reason: { $ref: '#/components/schemas/Reason' }
        userId: { $ref: '#/components/schemas/Id' }

    Created:
      description: A working copy appears. It is a new template, or a deleted one that is brought back under its id
      allOf: [{ $ref: '#/components/schemas/Updated' }]
      required: [key, scope]
      properties:
        key: { type: string, description: The UUID that names the template in bundles }
        scope: { enum: [LOCAL, GLOBAL] }

    Deleted:
      required: [roleTemplateId, name, reason, userId]
      properties:
        roleTemplateId: { $ref: '#/components/schemas/Id' }
        name: { type: string }
        reason: { $ref: '#/components/schemas/Reason' }
        userId: { $ref: '#/components/schemas/Id' }

    Staged:
      description: The version that is now the committed or the deployed one. It is null for a deletion
      required: [roleTemplateId, name, commitId, version, userId]
      properties:
        roleTemplateId: { $ref: '#/components/schemas/Id' }
        name: { type: string }
        commitId: { $ref: '#/components/schemas/Id' }
        version: { oneOf: [{ $ref: '#/components/schemas/Version' }, { type: 'null' }] }
        userId: { $ref: '#/components/schemas/Id' }

    Imported:
      description: The template is GLOBAL from now on, and has this key. Its content comes in the events around this one
      required: [roleTemplateId, name, key, kind, userId]
      properties:
        roleTemplateId: { $ref: '#/components/schemas/Id' }
        name: { type: string }
        key: { type: string }
        kind: { enum: [created, changed, deleted, adopted] }
        userId: { $ref: '#/components/schemas/Id' }

    DeletedDuty:
      required: [dutyId, name, userId]
      properties:
        dutyId: { $ref: '#/components/schemas/Id' }
        name: { type: string }
        userId: { $ref: '#/components/schemas/Id' }

    Duty:
      allOf: [{ $ref: '#/components/schemas/DeletedDuty' }]
      required: [description, requiredUserLevel]
      properties:
        description: { type: [string, 'null'] }
        requiredUserLevel: { type: integer, minimum: 100, maximum: 500 }

    DeletedModule:
      required: [moduleId, name, userId]
      properties:
        moduleId: { $ref: '#/components/schemas/Id' }
        name: { type: string }
        userId: { $ref: '#/components/schemas/Id' }

    Module:
      allOf: [{ $ref: '#/components/schemas/DeletedModule' }]
      required: [description]
      properties:
        description: { type: [string, 'null'] }

    Commit:
      description: Follows the commit's RoleTemplateCommitted events
      required: [commitId, message, templateCount, userId]
      properties:
        commitId: { $ref: '#/components/schemas/Id' }
        message: { type: string }
        templateCount: { type: integer, minimum: 1 }
        userId: { $ref: '#/components/schemas/Id' }

    Deployment:
      description: Follows the deployment's RoleTemplateDeployed events, if there are any
      required: [commitId, userId]
      properties:
        commitId: { $ref: '#/components/schemas/Id' }
        userId: { $ref: '#/components/schemas/Id' }

    Import:
      description: An import's last event
      required: [source, sourceCommitId, commitId, userId]
      properties:
        source:
          type: [object, 'null']
          required: [logId, company]
          properties: { logId: { type: string }, company: { type: string } }
        sourceCommitId: { type: [integer, 'null'] }
        commitId: { type: [integer, 'null'], description: "The target's new commit, or null if no template differed" }
        userId: { $ref: '#/components/schemas/Id' }
