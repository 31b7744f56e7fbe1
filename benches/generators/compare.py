"""Times unsaid, typify and ploidy on the descriptions in UNSAID_CORPUS, and checks what they write.

Prints a Markdown table. `--no-check` leaves out `cargo check`, which takes most of the time. All
that is built or generated stays in Cargo's target folder.
"""

import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

Json = Any
HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", REPOSITORY / "target"))
WORK = TARGET / "generators"
UNSAID, TYPIFY, PLOIDY = TARGET / "release/unsaid", WORK / "build/release/typify-peer", WORK / "ploidy/bin/ploidy"
RUNS = 5
TYPIFY_NEEDS = """chrono = { version = "0.4", features = ["serde"] }
regress = "0.10"
serde = { version = "1", features = ["derive"] }
serde_json = "1"
uuid = { version = "1", features = ["serde"] }
"""


@dataclass
class Job:
    """One generator on one input."""

    command: list[str | Path]
    crate: Path
    manifest: str = ""
    times: list[float] = field(default_factory=list)
    has_failed: bool = False

    def run(self) -> None:
        shutil.rmtree(self.crate, ignore_errors=True)
        if self.manifest:
            (self.crate / "src").mkdir(parents=True)
            (self.crate / "Cargo.toml").write_text(self.manifest)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        result = subprocess.run(self.command, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        self.times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
        self.has_failed = result.returncode != 0
        self.crate.with_suffix(".log").write_bytes(result.stderr)

    def compiles(self) -> bool:
        # Without this, Cargo would take the crate for a stray member of the repository's workspace.
        with (self.crate / "Cargo.toml").open("a") as manifest:
            manifest.write("\n[workspace]\n")
        command = ["cargo", "check", "-q", "--message-format", "short", "--target-dir", str(WORK / "check")]
        settings = {"CARGO_INCREMENTAL": "0", "CARGO_PROFILE_DEV_DEBUG": "false"}
        result = subprocess.run(command, cwd=self.crate, capture_output=True, env=os.environ | settings)
        self.crate.with_suffix(".log").write_bytes(result.stderr)
        return result.returncode == 0

    def cell(self, check: bool) -> str:
        if self.has_failed:
            return "fails"
        verdict = ", does not compile" if check and not self.compiles() else ""
        return f"{statistics.median(self.times) * 1000:.0f} ms{verdict}"


def build() -> None:
    commands: list[list[str | Path]] = [
        ["cargo", "build", "-q", "--release", "-p", "unsaid-cli"],
        ["cargo", "build", "-q", "--release", "--manifest-path", HERE / "Cargo.toml", "--target-dir", WORK / "build"],
        ["cargo", "install", "-q", "--locked", "ploidy@0.15.0", "--root", WORK / "ploidy"],
    ]
    for command in commands:
        subprocess.run(command, cwd=REPOSITORY, check=True)


def named_schemas(path: Path) -> Json:
    text = path.read_text(encoding="utf-8")
    root = json.loads(text if path.suffix == ".json" else json.dumps(yaml.load(text, yaml.CSafeLoader), default=str))
    return root.get("definitions") or root["components"]["schemas"]


def draft_7(schema: Json) -> Json:
    """An OpenAPI schema in the dialect that typify reads."""
    if not isinstance(schema, dict):
        return schema
    result = {key: it for key, it in schema.items() if key not in ("example", "examples", "nullable", "x-nullable")}
    for key in result.keys() & {"items", "additionalProperties", "not"}:
        result[key] = draft_7(result[key])
    for key in result.keys() & {"allOf", "anyOf", "oneOf"}:
        result[key] = [draft_7(it) for it in result[key]]
    if "properties" in result:
        result["properties"] = {name: draft_7(it) for name, it in result["properties"].items()}
    for flag, bound in (("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")):
        if isinstance(result.get(flag), bool) and result.pop(flag):
            result[flag] = result.pop(bound)
    if not (schema.get("nullable") or schema.get("x-nullable")):
        return result
    if isinstance(result.get("type"), str):
        return result | {"type": [result["type"], "null"]}
    notes = {key: result.pop(key) for key in ("description", "default") if key in result}
    return notes | {"oneOf": [{"type": "null"}, result]}


def save(name: str, value: Json) -> Path:
    path = WORK / "inputs" / f"{name}.json"
    path.write_text(json.dumps(value))
    return path


def unsaid(name: str, path: Path) -> Job:
    crate = WORK / "out" / f"unsaid-{name}"
    return Job([UNSAID, "generate", path, "-o", crate, "--unsaid-path", REPOSITORY], crate)


def typify(name: str, schemas: Json) -> Job:
    crate = WORK / "out" / f"typify-{name}"
    path = save(crate.name, {key: draft_7(it) for key, it in schemas.items()})
    manifest = f'[package]\nname = "{crate.name}"\nedition = "2021"\n[dependencies]\n{TYPIFY_NEEDS}'
    return Job([TYPIFY, path, crate / "src/lib.rs"], crate, manifest)


def ploidy(name: str, path: Path) -> Job:
    crate = WORK / "out" / f"ploidy-{name}"
    return Job([PLOIDY, "generate", "rust", path, "-o", crate], crate)


def copies(schemas: Json, count: int) -> Json:
    """Each copy refers only to its own schemas."""
    text, prefix = json.dumps(schemas), '"#/definitions/'
    renamed = (json.loads(text.replace(prefix, f"{prefix}Copy{n}")) for n in range(count))
    return {f"Copy{n}{name}": it for n, copy in enumerate(renamed) for name, it in copy.items()}


def row(label: str, jobs: list[Job], check: bool) -> None:
    for _ in range(RUNS):
        for job in jobs:
            job.run()
    print(f"| {label} | {' | '.join([job.cell(check) for job in jobs] + [''] * (3 - len(jobs)))} |", flush=True)


def main() -> None:
    folder = Path(os.environ["UNSAID_CORPUS"]) / "openapi"
    build()
    for name in ("inputs", "out"):
        (WORK / name).mkdir(parents=True, exist_ok=True)
    print("| Description | unsaid | typify | ploidy |\n| --- | --- | --- | --- |")
    for path in sorted(folder.iterdir()):
        jobs = [unsaid(path.stem, path), typify(path.stem, named_schemas(path)), ploidy(path.stem, path)]
        row(path.stem, jobs, "--no-check" not in sys.argv)
    netbox = named_schemas(folder / "netbox.json")
    for count in (1, 10):
        name, schemas = f"netbox-{count}", copies(netbox, count)
        path = save(name, {"swagger": "2.0", "definitions": schemas})
        row(f"netbox's schemas × {count}", [unsaid(name, path), typify(name, schemas)], False)


if __name__ == "__main__":
    main()
