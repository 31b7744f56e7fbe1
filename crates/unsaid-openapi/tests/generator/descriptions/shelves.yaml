openapi: 3.1.0
info: {title: Shelves, version: "1"}
paths:
  /shelves/{id}:
    patch:
      operationId: updateShelf
      requestBody:
        content:
          application/merge-patch+json:
            schema: {$ref: "#/components/schemas/Shelf"}
      responses:
        200:
          description: The new revision.
          content:
            application/json:
              schema:
                type: object
                required: [revision]
                properties:
                  revision: &count {type: integer, format: int32, minimum: 1}
components:
  schemas:
    Shelf:
      description: A place for bins.
      type: object
      required: [id, name, owner]
      properties:
        id: {type: string, format: uuid, readOnly: true}
        name: {type: string, minLength: 1, maxLength: 5, pattern: "^[a-z]+$"}
        owner: {type: [string, "null"]}
        note: {type: string, nullable: true, default: none}
        height: {<<: *count, default: 3}
        checkedAt: {type: string, format: date-time}
        opens: {type: string, format: time}
        place: {$ref: "parts/place.json"}
        spare:
          allOf: [{$ref: "parts/place.json"}]
          nullable: true
        labels:
          type: object
          additionalProperties: {type: string, maxLength: 2, nullable: true}
        sizes:
          type: array
          default: [1, 2]
          items:
            anyOf: [{type: integer, maximum: 9}, {type: "null"}]
        state: {enum: [open, shut, null]}
        level: {type: integer, enum: [-1, 1]}
        pet: {$ref: "#/components/schemas/Pet"}
        next: {$ref: "#/components/schemas/Shelf"}
    Pet:
      oneOf:
        - $ref: "#/components/schemas/Cat"
        - $ref: "#/components/schemas/Dog"
      discriminator:
        propertyName: kind
        mapping: {cat: "#/components/schemas/Cat"}
    Cat:
      required: [kind, lives]
      properties:
        kind: {type: string}
        lives: {type: integer, maximum: 9}
        toy: {type: [string, "null"]}
    Dog:
      properties:
        barks: {type: boolean}
    Contact:
      anyOf:
        - type: string
        - type: number
        - type: integer
        - title: Named
          properties:
            name: {type: string}
        - title: Mailed
          properties:
            name: {type: string}
            mail: {type: string}
    Event:
      discriminator: {propertyName: type}
      required: [type]
      properties:
        type: {type: string}
    Moved:
      required: [to]
      allOf:
        - $ref: "#/components/schemas/Event"
        - properties:
            to: {type: string}
    Log:
      type: array
      items: {$ref: "#/components/schemas/Event"}
