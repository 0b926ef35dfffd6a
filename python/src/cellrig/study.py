"""A study's views as DataFrames."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable
from urllib.parse import quote

from cellrig.errors import CellrigError

if TYPE_CHECKING:
    import pandas


def open(path: str | os.PathLike[str]) -> Study:
    """Opens a study to read. That is safe while a run is writing it."""
    return Study(path)


class Study:
    """A study's database. Each view is a method, as in ``study.checkups(cell="A1")``.

    The file is open only during a call, so there is nothing to close.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        if not self.path.is_file():
            raise CellrigError(f"{path}: no such file")
        if "checkups" not in self.views():
            raise CellrigError(f"{path} is not a cellrig study")

    def views(self) -> list[str]:
        """The names of the views."""
        with self._connection() as db:
            found = db.execute("SELECT name FROM sqlite_master WHERE type = 'view' ORDER BY name")
            return [name for (name,) in found]

    def view(self, view: str, /, **filters: object) -> pandas.DataFrame:
        """The rows in which each named column has this value, or one of these values."""
        if view not in self.views():
            raise CellrigError(self._no_view(view))
        with self._connection() as db:
            cursor = db.execute(f"SELECT * FROM {_quoted(view)} LIMIT 0")
            columns = [column[0] for column in cursor.description]
        conditions = ["1"]
        values: list[object] = []
        for column, wanted in filters.items():
            if column not in columns:
                raise CellrigError(f"{view} has no column '{column}'. It has {', '.join(columns)}")
            choices = _choices(wanted)
            unknown = f" OR {_quoted(column)} IS NULL" if None in choices else ""
            conditions.append(f"({_quoted(column)} IN ({', '.join('?' * len(choices))}){unknown})")
            values += choices
        return self.sql(f"SELECT * FROM {_quoted(view)} WHERE {' AND '.join(conditions)}", *values)

    def sql(self, query: str, *values: object) -> pandas.DataFrame:
        """The result of any query, with a value for each question mark."""
        # An estimator imports this package too, and should not wait for pandas.
        import pandas

        with self._connection() as db:
            cursor = db.execute(query, values)
            columns = [column[0] for column in cursor.description or ()]
            # In parts, because rows as Python tuples take ten times the memory of a DataFrame.
            parts = [
                pandas.DataFrame.from_records(rows, columns=columns)
                for rows in iter(partial(cursor.fetchmany, 100_000), [])
            ]
        if not parts:
            return pandas.DataFrame(columns=columns)
        return pandas.concat(parts, ignore_index=True).infer_objects()

    def __getattr__(self, name: str) -> Callable[..., pandas.DataFrame]:
        if name.startswith("_") or name == "path":
            raise AttributeError(name)
        if name not in self.views():
            raise AttributeError(self._no_view(name))
        return partial(self.view, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.views()]

    def __repr__(self) -> str:
        return f"cellrig.open({str(self.path)!r})"

    def _no_view(self, name: str) -> str:
        return f"{self.path.name} has no view '{name}'. It has {', '.join(self.views())}"

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        # With an empty authority, a Windows share's //server stays part of the path.
        path = self.path.as_posix()
        address = f"file://{'' if path.startswith('/') else '/'}{quote(path, safe='/:')}?mode=ro"
        try:
            with closing(sqlite3.connect(address, uri=True, timeout=30)) as db:
                yield db
        except sqlite3.Error as error:
            raise CellrigError(f"{self.path}: {error}") from None


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _choices(wanted: Any) -> list[object]:
    several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    # SQLite would take one of NumPy's numbers for a blob, which equals nothing.
    return [it.item() if hasattr(it, "item") else it for it in (wanted if several else [wanted])]
