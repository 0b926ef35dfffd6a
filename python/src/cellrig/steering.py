"""Steers a running campaign through its HTTP routes."""

from __future__ import annotations

import json
import os
import urllib.error
import urllib.request
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cellrig.errors import CellrigError

if TYPE_CHECKING:
    import pandas


def connect(run: str | os.PathLike[str], token: str | None = None) -> Run:
    """The run that you have started on this database, or the one with this dashboard address."""
    if isinstance(run, str) and run.startswith(("http://", "https://")):
        return Run(run, token)
    home = Path(os.environ.get("CELLRIG_HOME", Path.home() / ".cellrig"))
    for file in sorted(home.glob("running/*.json")):
        try:
            card = json.loads(file.read_bytes())
            if card["database"] and os.path.samefile(card["database"], run):
                found = Run(f"http://127.0.0.1:{card['port']}", card["token"])
                found.status()
                return found
        except (OSError, ValueError, KeyError, CellrigError):
            continue  # A run that was killed leaves its card behind.
    raise CellrigError(f"no run of yours is writing {run}. See 'cellrig status'")


class Run:
    """A running campaign. Each order returns the run's reply, or raises CellrigError with it."""

    def __init__(self, address: str, token: str | None = None) -> None:
        self.address = address.rstrip("/")
        self._token = token

    def status(self) -> pandas.DataFrame:
        """A row for each cell, as it is now."""
        import pandas

        return pandas.DataFrame(self._call("/api/cells")["cells"])

    def pause(self, cell: str | None = None) -> str:
        """Turns a cell's output off until it is resumed. With no cell, every cell's."""
        return self._order("pause", cell)

    def resume(self, cell: str | None = None) -> str:
        """Lets a cell go on, or with no cell, all that are paused."""
        return self._order("resume", cell)

    def stop(self, cell: str | None = None) -> str:
        """Stops a cell, or with no cell, the whole run."""
        return self._order("stop", cell)

    def skip(self, cell: str) -> str:
        """Ends the cell's present step."""
        return self._order("skip", cell)

    def checkup(self, cell: str) -> str:
        """Brings the cell's next checkup forward."""
        return self._order("checkup", cell)

    def test(self, cell: str, protocol: str | os.PathLike[str]) -> str:
        """Runs one protocol, given by its name or its file. Then the cell goes on."""
        file = Path(protocol)
        return self._order("test", cell, str(file.absolute() if file.is_file() else protocol))

    def note(self, text: str, cell: str | None = None) -> str:
        """Stores a dated lab note, on one cell or on the study."""
        return self._order("note", cell, text)

    def _order(self, command: str, cell: str | None, text: str = "") -> str:
        reply = self._call("/api/command", {"command": command, "cell": cell, "text": text})
        if not reply["done"]:
            raise CellrigError(reply["message"])
        return str(reply["message"])

    def _call(self, route: str, body: dict[str, Any] | None = None) -> Any:
        request = urllib.request.Request(self.address + route)
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        if body is not None:
            request.data = json.dumps(body).encode()
            request.add_header("Content-Type", "application/json")
        # A bench is on this computer or the lab's network, and its token is not for a proxy.
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(request, timeout=300) as response:
                return json.load(response)
        except urllib.error.HTTPError as refusal:
            raise CellrigError(_reason(refusal)) from None
        except (OSError, ValueError) as error:
            raise CellrigError(f"{self.address} does not answer as cellrig does: {error}") from None


def _reason(refusal: urllib.error.HTTPError) -> str:
    try:
        return str(json.load(refusal)["error"])
    except (ValueError, KeyError, TypeError):
        return str(refusal)
