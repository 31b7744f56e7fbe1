openapi: 3.1.0
info: {title: Pets, version: "1"}
paths:
  /pets/{id}:
    patch:
      operationId: updatePet
      requestBody:
        content:
          application/merge-patch+json:
            schema: {$ref: "#/components/schemas/Pet"}
      responses:
        204: {description: Updated.}
components:
  schemas:
    Pet:
      type: object
      additionalProperties: false
      required: [name, owner]
      properties:
        name: {type: string}
        owner: {type: [string, "null"]}
        breed: {type: string}
        age: {type: [integer, "null"], format: int32}
