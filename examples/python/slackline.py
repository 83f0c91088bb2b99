"""A Slackline session over Kafka, on confluent_kafka alone. Copy it beside your own program."""

import json
import os
import time
import urllib.error
import urllib.request
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from confluent_kafka import Consumer, KafkaError, KafkaException, Message, Producer, TopicPartition

Json = dict[str, Any]
EDITS, EVENTS = "slackline.edits", "slackline.events"
CORRELATION, COMMAND = "slackline-correlation", "slackline-command"
SILENCE_SECONDS = 120
SENDING = {"enable.idempotence": True, "linger.ms": 0, "message.max.bytes": 33 << 20}


class Rejected(Exception):
    """The server refused a request, which changed nothing."""

    def __init__(self, error: Json) -> None:
        super().__init__(f"{error['code']}: {error['message']}")
        self.code: str = error["code"]


class Session:
    """One request at a time. `kafka` takes librdkafka's settings for a secured cluster."""

    def __init__(self, url: str, name: str, kafka: Json | None = None) -> None:
        self.url, self.name = url.rstrip("/"), name
        cluster = self._http("/cluster")
        common = {"bootstrap.servers": cluster["kafka"], "socket.nagle.disable": True, **(kafka or {})}
        # Any partitioner works. Java's saves the server from forwarding the record.
        self._producer = Producer({**common, "partitioner": "murmur2_random", **SENDING})
        # The library wants a group's name, but with `assign` it joins none.
        self._consumer = Consumer(
            {**common, "group.id": "unused", "enable.auto.commit": False, "isolation.level": "read_committed"}
        )
        # Fix the position by number, before sending. "Latest" is looked up later, perhaps after the answer has come.
        ends = [TopicPartition(EVENTS, partition) for partition in range(cluster["partitions"])]
        for end in ends:
            end.offset = self._consumer.get_watermark_offsets(end, timeout=30)[1]
        self._consumer.assign(ends)

    def open(self, paths: Iterable[Path], **settings: str) -> Json:
        """Uploads the files, and returns the `opened` event."""
        files = [{"name": path.name, "sha256": self._http("/files", path.read_bytes())["sha256"]} for path in paths]
        return self._send({"files": files, "settings": settings}, {COMMAND: "open"})

    def apply(self, *ops: Json, **fields: Any) -> Json:
        """Applies all of the operations or none, and returns the `applied` event."""
        return self._send({"ops": ops, **fields}, {})

    def close(self) -> None:
        """Ends the session on the server."""
        self._send({}, {COMMAND: "close"})

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_failure: object) -> None:
        """Lets go of Kafka. The session stays open, for others."""
        self._producer.flush(5)
        self._consumer.close()

    def _http(self, route: str, body: bytes | None = None) -> Json:
        headers = {"Authorization": "Bearer " + os.environ.get("SLACKLINE_TOKEN", "")}
        try:
            with urllib.request.urlopen(urllib.request.Request(self.url + route, body, headers), timeout=600) as reply:
                return json.load(reply)
        except urllib.error.HTTPError as refusal:
            raise OSError(refusal.read().decode().strip()) from refusal  # Its body says what to do.

    def _send(self, value: Json, headers: dict[str, str]) -> Json:
        correlation = uuid.uuid4().hex
        headers = {**headers, CORRELATION: correlation}
        self._producer.produce(EDITS, json.dumps(value), self.name, headers=headers, on_delivery=_raise_on_error)
        parts: list[str] = []
        while True:
            event = self._next_record(correlation)
            if event["type"] == "part":
                parts.append(event["text"])
                if len(parts) < event["count"]:
                    continue
                event = json.loads("".join(parts))
            if event["type"] == "rejected":
                raise Rejected(event["error"])
            if event["type"] != "progress":
                return event

    def _next_record(self, correlation: str) -> Json:
        """Every client's answers are on the topic. Ours are those that bring our header back."""
        deadline = time.monotonic() + SILENCE_SECONDS
        while time.monotonic() < deadline:
            self._producer.poll(0)
            record = self._consumer.poll(1)
            if record is None:
                continue
            _raise_on_error(record.error(), record)
            if (CORRELATION, correlation.encode()) in (record.headers() or []):
                return json.loads(record.value())
        raise TimeoutError(f"No answer in {SILENCE_SECONDS} seconds. The request may still be applied.")


def _raise_on_error(error: KafkaError | None, _record: Message) -> None:
    if error:
        raise KafkaException(error)
