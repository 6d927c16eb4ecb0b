"""The benchmark's files, progress messages and its one kind of error."""

import sys
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent


class BenchError(Exception):
    """A measurement cannot be made, or could not be trusted."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def mapper_source(name: str) -> str:
    return (BENCH / "mappers" / f"{name}.xml").read_text()


def sql_file(name: str, **values: object) -> str:
    """The text of a file under sql/, with each ${key} replaced."""
    text = (BENCH / "sql" / f"{name}.sql").read_text()
    for key, value in values.items():
        text = text.replace(f"${{{key}}}", str(value))
    return text


def quote(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
