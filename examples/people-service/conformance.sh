#!/usr/bin/env bash
# Holds the service to its own /openapi.json with schemathesis, on SQLite, and with UNSAID_POSTGRES there too.
set -euo pipefail
service=$(realpath "${1:?give the path of the built people-service}")
folder=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$folder"' EXIT
cd "$folder"

# A schema cannot say all that a patch must meet, so a refusal of what fits it is no fault.
checks=not_a_server_error,status_code_conformance,content_type_conformance
checks+=,response_headers_conformance,response_schema_conformance

check() {
    rm -f started && mkfifo started
    DATABASE_URL=$1 "$service" --listen 127.0.0.1:0 >started &
    exec 3<started
    read -r _ _ base _ <&3
    curl -fsS --noproxy '*' "${base%;}/people" -H 'content-type: application/json' -d '{"name":"Ada"}' >/dev/null
    NO_PROXY='*' schemathesis run "${base%;}/openapi.json" --checks "$checks" --seed 7396 --max-examples "${EXAMPLES:-100}"
    kill $! && wait $!
}

check people.db
if [ -n "${UNSAID_POSTGRES:-}" ]; then
    psql "$UNSAID_POSTGRES/postgres" -qc "CREATE DATABASE conformance_$$"
    check "$UNSAID_POSTGRES/conformance_$$"
fi
