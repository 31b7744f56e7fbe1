"""Reads a description, sharing nothing with the generator."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema
import yaml

Json = Any
Schema = dict[str, Json]
CHOICES = ("oneOf", "anyOf")


class Loader(yaml.CSafeLoader):
    """Leaves dates as the strings that they are in JSON."""


Loader.yaml_implicit_resolvers = {
    first: [entry for entry in entries if not entry[0].endswith("timestamp")]
    for first, entries in Loader.yaml_implicit_resolvers.items()
}


def below(place: str, *tokens: object) -> str:
    return place + "".join("/" + str(token).replace("~", "~0").replace("/", "~1") for token in tokens)


class Description:
    def __init__(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        self.root: Json = json.loads(text if path.suffix == ".json" else json.dumps(yaml.load(text, Loader)))
        self.validator = jsonschema.Draft202012Validator(
            self.strict(self.root), format_checker=jsonschema.FormatChecker(["date", "date-time", "uuid"])
        )

    def at(self, place: str) -> Json:
        value = self.root
        for token in place.split("/")[1:]:
            token = token.replace("~1", "/").replace("~0", "~")
            value = value[int(token)] if isinstance(value, list) else value[token]
        return value

    def parts(self, place: str) -> Iterator[str]:
        """The place, and all that it includes without a choice."""
        yield place
        schema = self.at(place)
        if "$ref" in schema:
            yield from self.parts(schema["$ref"])
        for index in range(len(schema.get("allOf", []))):
            yield from self.parts(below(place, "allOf", index))
        for keyword in CHOICES:
            real = [index for index, it in enumerate(schema.get(keyword, [])) if it.get("type") != "null"]
            if len(real) == 1:
                yield from self.parts(below(place, keyword, real[0]))

    def is_nullable(self, schema: Schema) -> bool:
        types = schema.get("type", [])
        if schema.get("nullable") or schema.get("x-nullable") or "null" in types or None in schema.get("enum", []):
            return True
        inner = [self.at(schema["$ref"])] if "$ref" in schema else []
        inner += [branch for keyword in CHOICES for branch in schema.get(keyword, []) if is_typed(branch) or not types]
        parts = [part for part in schema.get("allOf", []) if is_typed(part) or part.get("nullable") or part.get("x-nullable")]
        if any(not is_typed(part) for part in parts) or (parts and all(map(self.is_nullable, parts))):
            return True
        return any(map(self.is_nullable, inner)) or not is_typed(schema)

    def schemas(self) -> Iterator[str]:
        """The place of every named schema and body, and of all schemas inside them."""
        named = "#/definitions" if "definitions" in self.root else "#/components/schemas"
        for name in self.at(named):
            yield from self.inside(below(named, name))
        for holder, _ in self.bodies():
            yield from self.inside(below(holder, "schema"))

    def inside(self, place: str) -> Iterator[str]:
        schema = self.at(place)
        if isinstance(schema, dict):
            yield place
            steps: list[tuple[object, ...]] = [("properties", name) for name in schema.get("properties", {})]
            steps += [(key,) for key in ("items", "additionalProperties") if key in schema]
            steps += [(key, index) for key in ("allOf", *CHOICES) for index in range(len(schema.get(key, [])))]
            for step in steps:
                yield from self.inside(below(place, *step))

    def bodies(self) -> Iterator[tuple[str, Json]]:
        """What holds the schema of each request or response body."""
        seen = set()
        for path, item in self.root["paths"].items():
            for method, operation in item.items():
                if not isinstance(operation, dict) or "responses" not in operation:
                    continue
                own = below("#/paths", path, method)
                holders = [below(own, "responses", status) for status in operation["responses"]]
                holders += [below(own, "requestBody")] * ("requestBody" in operation)
                parameters = enumerate(operation.get("parameters", []))
                holders += [below(own, "parameters", index) for index, it in parameters if it.get("in") == "body"]
                for holder in (self.at(it).get("$ref", it) for it in holders):
                    for place in [below(holder, "content", it) for it in self.at(holder).get("content", {})] or [holder]:
                        if "schema" in self.at(place) and place not in seen:
                            seen.add(place)
                            yield place, self.at(place)

    def strict(self, value: Json) -> Json:
        """The same in JSON Schema 2020-12, which says nullable and exclusive bounds in other ways."""
        if isinstance(value, list):
            return [self.strict(it) for it in value]
        if not isinstance(value, dict):
            return value
        result = {name: self.strict(it) for name, it in value.items()}
        for flag, bound in (("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")):
            if isinstance(result.get(flag), bool) and result.pop(flag):
                result[flag] = result.pop(bound)
        if "oneOf" in value and isinstance(value.get("discriminator"), dict):
            # A value has to meet the branch that its tag names.
            name, mapping = value["discriminator"]["propertyName"], value["discriminator"].get("mapping", {})
            tagged = [({"properties": {name: {"const": tag}}, "required": [name]}, it) for tag, it in mapping.items()]
            result["allOf"] = result.get("allOf", []) + [{"if": tag, "then": {"$ref": it}} for tag, it in tagged]
        if value.get("nullable") is True or value.get("x-nullable") is True:
            return {"if": {"type": "null"}, "else": result}
        return result

    def accepts(self, place: str, value: Json) -> bool:
        return self.validator.evolve(schema=self.strict(self.at(place))).is_valid(value)


def is_typed(schema: Schema) -> bool:
    return any(key in schema for key in ("type", "$ref", "allOf", *CHOICES, "enum", "const", "properties", "items"))
