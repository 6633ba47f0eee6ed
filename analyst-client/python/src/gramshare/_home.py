"""The analyst's home, and commands that need no more than it."""
import pandas as pd

from ._arguments import PathLike, absolute, at_home, options
from ._session import call


def init(
    name: str, home: PathLike | None = None, *, passphrase: bool = False
) -> dict[str, str]:
    """Makes your key and card. Returns the `card`'s path and `fingerprint`.

    The default home is GRAMSHARE_HOME, or ~/.gramshare. With `passphrase`,
    GRAMSHARE_PASSPHRASE must be set, to protect the key.
    """
    given = options(name=name, passphrase=passphrase)
    return dict(call("init", *given, *at_home(home))["result"])


def trust(
    card: PathLike, address: str | None = None, *, replace: bool = False,
    home: PathLike | None = None,
) -> dict[str, str]:
    """Pins a node's card. Confirm the `fingerprint` with its steward."""
    given = options(address=address, replace=replace)
    reply = call("trust", absolute(card), *given, *at_home(home))
    return dict(reply["result"])


def datasets(
    node: str | None = None, *, home: PathLike | None = None
) -> pd.DataFrame:
    """What you may fetch, from one node or from all."""
    found = call("datasets", *options(node=node), *at_home(home))["result"]
    columns = ["node", "dataset", "study", "expires", "version"]
    return pd.DataFrame(found, columns=columns)


def command(*words: str) -> str:
    """Runs any command of `gramshare`. Paths must be absolute."""
    return str(call(*words)["output"])
