"""Python's values as the client's arguments."""
import os

PathLike = str | os.PathLike[str]


def absolute(path: PathLike) -> str:
    """The client has a working directory of its own."""
    return os.path.abspath(os.path.expanduser(path))


def options(**given: object) -> list[str]:
    """None and False give nothing, and True gives the bare option."""
    return [
        "--" + name.replace("_", "-") + ("" if value is True else f"={value}")
        for name, value in given.items()
        if value is not None and value is not False
    ]


def paths(**given: PathLike | None) -> list[str]:
    """Options that name files."""
    return options(**{
        name: absolute(path) for name, path in given.items() if path
    })


def home_of(home: PathLike | None) -> str | None:
    """None leaves the choice to the client."""
    chosen = home or os.environ.get("GRAMSHARE_HOME")
    return absolute(chosen) if chosen else None


def at_home(home: PathLike | None) -> list[str]:
    return options(home=home_of(home))
