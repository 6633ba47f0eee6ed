"""A release is a verified file. Every fit verifies it again."""
import atexit
import functools
import os
import shutil
import tempfile
import uuid
from pathlib import Path

import pandas as pd

from ._arguments import PathLike, absolute, at_home, home_of, options, paths
from ._conditions import Json
from ._home import command, init, trust
from ._session import CLIENT, call


class Release:
    """A hospital's release, with `n` real rows and `m` synthetic ones."""

    def __init__(self, details: Json, home: PathLike | None) -> None:
        self.details = details
        self.home = home_of(home)
        self.file: str = details["file"]
        self.id: str = details["id"]
        self.node: str = details["provenance"]["node"]
        self.dataset: str = details["provenance"]["dataset"]
        self.n: int = details["n"]
        self.m: int = details["m"]

    @property
    def columns(self) -> pd.DataFrame:
        """Each column's type, levels, label and unit."""
        return pd.DataFrame(self.details["columns"]).set_index("name")

    def describe(self) -> str:
        """Its columns, where it came from, and how it was made."""
        return str(self.details["text"])

    def sample(self) -> pd.DataFrame:
        """The synthetic rows. A regression on them alone is not valid."""
        types = {
            column["name"]: pd.CategoricalDtype(column["levels"])
            for column in self.details["columns"] if column["levels"]
        }
        with tempfile.TemporaryDirectory() as folder:
            call("export", self.file, *paths(dir=folder), *at_home(self.home))
            return pd.read_csv(
                Path(folder, "sample.csv"), dtype=types, na_filter=False,
                float_precision="round_trip",
            )

    def __repr__(self) -> str:
        return f"<Release of {self.dataset} at {self.node}, n = {self.n:,}>"


def read(file: PathLike, *, home: PathLike | None = None) -> Release:
    """Reads a .gsr file, and verifies it against the pinned cards."""
    reply = call("verify", absolute(file), *at_home(home))
    return Release(reply["result"], home)


def verify(*files: PathLike, home: PathLike | None = None) -> str:
    """Verifies .gsr files, and says what their signatures prove."""
    return command("verify", *map(absolute, files), *at_home(home))


def fetch(
    node: str, dataset: str, study: str, file: PathLike | None = None, *,
    timeout: int | None = None, home: PathLike | None = None,
) -> Release:
    """Fetches and verifies a release. Give a file, to keep it for later."""
    out = absolute(file or _scratch() / f"{uuid.uuid4()}.gsr")
    given = options(
        node=node, dataset=dataset, study=study, out=out, timeout=timeout
    )
    return Release(call("fetch", *given, *at_home(home))["result"], home)


def example() -> dict[str, Release]:
    """Releases of simulated tables: north and south by sex, west imputed."""
    home, folder = _scratch() / "example", CLIENT / "example"
    if not home.exists():
        init("example", home)
    releases = {}
    for site in "north", "south", "west":
        trust(folder / f"{site}.json", home=home)
        releases[site] = read(folder / f"{site}.gsr", home=home)
    return releases


@functools.cache
def _scratch() -> Path:
    folder, owner = Path(tempfile.mkdtemp(prefix="gramshare-")), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:
            shutil.rmtree(folder, ignore_errors=True)

    return folder
