$defs:
  Option:
    description: |
      Text stays text. */ "quotes" [no link] <b> https://example.com/a.
      ```
      compile_error!("a fence");
      ```

          compile_error!("an indented block");
      - an item
      that goes on
      1. ```
      > a quote
    required: [self, "2"]
    properties:
      self: {type: string}
      type: {$ref: "#/$defs/Box"}
      binId: {type: integer}
      bin_id: {type: integer}
      "": {$ref: "#/$defs/Field"}
      "2": {$ref: "#/$defs/Self"}
      extra: {$ref: "#/$defs/String"}
      "größe\")] x": {type: string, default: "\"); panic!(\"", description: "a\rb\u202E"}
  Box:
    properties:
      inner: {$ref: "#/$defs/Option"}
      list: {type: array, items: {$ref: "#/$defs/Box"}}
      pair:
        type: array
        prefixItems: [{type: string}, {$ref: "#/$defs/Box"}]
        items: false
        minItems: 2
  Field:
    enum: [+, "-1", "", kB, KB, 1.5x, Self, "\"", Error]
  Self:
    type: [string, integer, boolean]
  String:
    type: array
    items: {$ref: "#/$defs/String"}
  Result:
    oneOf: [{$ref: "#/$defs/Result"}, {type: string}]
  Value:
    not: {type: string}
  Ok:
    additionalProperties: {$ref: "#/$defs/Ok"}
