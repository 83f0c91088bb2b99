#!/usr/bin/env bash
# A session by HTTP alone: upload, open, edit, query, close. It prints each event.
# Usage: session.sh URL
set -euo pipefail
url=${1:?Give the server, such as http://127.0.0.1:8080}
url=${url%/}
session=$url/sessions/example-curl-$$-$RANDOM
cd "$(dirname "$0")/../pipeline"

# A rejection prints its event, and fails. The token goes through a pipe, so that `ps` does not show it.
call() {
  curl --silent --show-error --fail-with-body --header @<(echo "Authorization: Bearer ${SLACKLINE_TOKEN:-}") "$@"
}

# The reply to an upload is {"sha256":"..."}, which only lacks the file's name.
files=
for file in *.lib *.lef *.def *.sdc; do
  reply=$(call --data-binary "@$file" "$url/files") || { echo "$reply" >&2 && exit 1; }
  files+="${files:+,}{\"name\":\"$file\",${reply#\{}"
done

call -X PUT "$session" -d "{\"files\":[$files],\"settings\":{\"watch\":\"endpoints\"}}"
trap 'call -X DELETE "$session"' EXIT

# An edit and a query, in one request. The reply has the slacks that changed.
call "$session/requests" -d '{"id": "upsize", "ops": [
  {"op": "replace_cell", "instance": "r9_8", "cell": "DFF_X4"},
  {"op": "get_pin", "pin": "r9_8/Q"}]}'

# The library has no such cell. The status is 422, and the move before it is not made either.
call "$session/requests" -d '{"id": "slip", "ops": [
  {"op": "move", "instance": "r9_8", "x": 0, "y": 0},
  {"op": "replace_cell", "instance": "r9_8", "cell": "DFF_X3"}]}' || echo "Rejected, as it should be." >&2

call "$session/requests" -d '{"id": "worst", "ops": [{"op": "get_paths", "count": 1}]}'
