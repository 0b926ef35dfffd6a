"""The estimator's side of the exchange with cellrig: a line of JSON for each message."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import asdict, fields
from typing import Any

from cellrig.errors import CellrigError
from cellrig.estimator import Estimate, Estimator, Recording, Sample, Start
from cellrig.model import Model

PROTOCOL = 1


def serve(estimator: type[Estimator]) -> None:
    """Answers cellrig until it has finished. From here on, printing goes to standard error."""
    if sys.stdin.isatty():
        raise SystemExit(
            "This is an estimator for cellrig to run. Try:\n"
            f'  cellrig validate --db lab.db --estimator-command "python {sys.argv[0]}"'
        )
    # The descriptor itself is moved, so that compiled libraries cannot print into the answers.
    with os.fdopen(os.dup(1), "w", encoding="ascii") as answers:
        os.dup2(2, 1)
        sys.stdout.flush()
        sys.stdout = sys.stderr
        for answer in exchange(estimator, map(json.loads, sys.stdin.buffer)):
            print(json.dumps(answer, default=float), file=answers, flush=True)


def exchange(
    estimator: type[Estimator], messages: Iterable[dict[str, Any]]
) -> Iterator[dict[str, Any]]:
    """The answers to cellrig's messages. Those of an unknown type are passed over."""
    recordings: list[Recording] = []
    streams: dict[int, Estimator] = {}
    for message in messages:
        kind = message["type"]
        if kind == "samples":
            accept = streams[message["stream"]].accept
            for values in zip(*(message[column] for column in Sample._fields)):
                accept(Sample(*values))
        elif kind == "estimate":
            yield _answer(streams[message["stream"]].estimate())
        elif kind == "start":
            streams[message["stream"]] = _begin(estimator, message)
        elif kind == "end":
            del streams[message["stream"]]
        elif kind == "hello":
            yield _greeting(estimator, message)
        elif kind == "recording":
            columns = {column: message[column] for column in (*Sample._fields, "soc")}
            recordings.append(_record(Recording, {**message, "columns": columns}))
        elif kind == "model":
            estimator.model = Model(message["model"])
            estimator.train(estimator.model, recordings)
            recordings = []
            yield {"ready": True}


def _greeting(estimator: type[Estimator], hello: dict[str, Any]) -> dict[str, Any]:
    if hello["protocol"] != PROTOCOL:
        raise CellrigError("this package is older than the cellrig that runs it. Install it again")
    learns = any("train" in vars(base) for base in estimator.__mro__ if base is not Estimator)
    return {"name": estimator.name or estimator.__name__.lower(), "training": learns}


def _begin(estimator: Any, message: dict[str, Any]) -> Any:
    # In two steps, so that a subclass's __init__ can use start without passing it on.
    instance = estimator.__new__(estimator)
    instance.start = _record(Start, message)
    instance.__init__()
    return instance


def _answer(estimate: object) -> dict[str, Any]:
    if not isinstance(estimate, Estimate):
        raise TypeError(f"estimate() must return a cellrig.Estimate, not {estimate!r}")
    return asdict(estimate)


def _record(kind: Any, message: dict[str, Any]) -> Any:
    return kind(**{field.name: message[field.name] for field in fields(kind)})
