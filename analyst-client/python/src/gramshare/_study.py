"""A study: its plan, its run and its audit."""
from ._arguments import PathLike, absolute, at_home, paths
from ._fit import Fit
from ._home import command
from ._session import call


def plan(
    file: PathLike, out: PathLike | None = None, *,
    from_release: PathLike | None = None, home: PathLike | None = None,
) -> str:
    """Signs a study file as the plan for every steward, and describes it."""
    given = paths(**{"out": out, "from": from_release})
    return command("study", "plan", absolute(file), *given, *at_home(home))


def study(
    file: PathLike, out: PathLike | None = None, *,
    home: PathLike | None = None,
) -> dict[str, Fit]:
    """Fetches from all sites, fits every model, and writes one folder."""
    given = paths(out=out) + at_home(home)
    models = call("study", "run", absolute(file), *given)["result"]
    return {name: Fit(result) for name, result in models.items()}


def audit(folder: PathLike, *, home: PathLike | None = None) -> str:
    """Checks a study's folder offline, and recomputes its results."""
    return command("study", "verify", absolute(folder), *at_home(home))
