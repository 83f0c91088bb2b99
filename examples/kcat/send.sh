#!/usr/bin/env bash
# Sends a request a line to an open session through Kafka, and prints each one's closing event.
# The exit status is 2 if any was rejected.
# Usage: send.sh URL SESSION < requests.jsonl
set -euo pipefail
export LC_ALL=C # kcat counts bytes.
url=${1:?Give the server, such as http://127.0.0.1:8080}
session=${2:?Give the name of an open session}

fail() {
  echo "$1" >&2
  exit 1
}

cluster=$(curl -sS --fail-with-body -H @<(echo "Authorization: Bearer ${SLACKLINE_TOKEN:-}") "${url%/}/cluster") ||
  fail "$cluster"
[[ $cluster =~ \"kafka\":\"([^\"]+)\" ]] && brokers=${BASH_REMATCH[1]}
[[ $cluster =~ \"partitions\":([0-9]+) ]] && partitions=${BASH_REMATCH[1]}

# For each record: a line with its size, then its value, then a line with its headers.
exec 3< <(exec kcat -b "$brokers" -C -t slackline.events -o end -u -f 'size %S\n%s%h\n' \
  -X isolation.level=read_committed -X fetch.wait.max.ms=100 2>&1)
trap "kill $!" EXIT

next_line() {
  IFS= read -r -t 120 line <&3 || fail "Nothing more came from Kafka. What was sent may still be applied."
  [[ $line != '% ERROR'* ]] || echo "$line" >&2
}

# Send nothing until the consumer has found the end of every partition, or an answer could come before it listens.
found=()
while ((${#found[@]} < partitions)); do
  next_line
  if [[ $line =~ ^%\ Reached\ end.*\[([0-9]+)\] ]]; then found[BASH_REMATCH[1]]=yes; fi
done

requests=$(grep '[^[:space:]]') || fail "No request on standard input."
mine=slackline-correlation=kcat-$$-$RANDOM$RANDOM
kcat -b "$brokers" -P -t slackline.edits -k "$session" -H "$mine" \
  -X enable.idempotence=true -X message.max.bytes=$((33 << 20)) <<<"$requests"

# Every client's answers are on the topic. Ours bring our header back, in the order sent.
status=0 joined=
for ((due = $(wc -l <<<"$requests"); due > 0; )); do
  next_line
  [[ $line =~ ^size\ ([0-9]+)$ ]] || continue
  read -r -N "${BASH_REMATCH[1]}" event <&3
  next_line
  [[ $line == "$mine" && $event != '{"v":1,"type":"progress"'* ]] || continue
  if [[ $event =~ ^\{\"v\":1,\"type\":\"part\".*\"index\":([0-9]+),\"count\":([0-9]+),\"text\":\" ]]; then
    # A part's text is a JSON string, in which only quotes and backslashes are escaped.
    joined+=$(sed 's/\\\(["\\]\)/\1/g; s/}$//' <<<"${event:${#BASH_REMATCH[0]}}")
    joined=${joined%\"}
    ((BASH_REMATCH[1] + 1 == BASH_REMATCH[2])) || continue
    event=$joined joined=
  fi
  printf '%s\n' "$event"
  [[ $event != '{"v":1,"type":"rejected"'* ]] || status=2
  due=$((due - 1))
done
exit $status
