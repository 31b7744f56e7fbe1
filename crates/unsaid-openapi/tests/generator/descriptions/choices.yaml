$defs:
  Small: {properties: {a: {type: string}}}
  Large: {properties: {a: {type: string}, b: {type: string}}}
  Lists:
    oneOf:
      - {title: Small, items: {$ref: "#/$defs/Small"}}
      - {title: Large, items: {$ref: "#/$defs/Large"}}
  Inner:
    oneOf: [{$ref: "#/$defs/Large"}, {type: integer}]
  Nested:
    oneOf: [{$ref: "#/$defs/Small"}, {$ref: "#/$defs/Inner"}, {type: string}]
  Outcome:
    oneOf:
      - {title: Done, required: [ok], properties: {ok: {const: true}}}
      - {title: Failed, required: [ok], properties: {ok: {const: false}}}
      - {type: string}
  Word:
    oneOf: [{title: Listed, enum: [a], type: string}, {type: object}]
  Rules:
    properties:
      id: {type: string, pattern: '^[\w-]\d\b\s?$'}
      from: {type: string, default: a}
      angle: {type: number, maximum: 3.14159}
      code:
        anyOf: [{type: string, maxLength: 2}, {type: string, minLength: 5}]
