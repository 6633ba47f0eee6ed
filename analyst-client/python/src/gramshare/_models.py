"""Fitting models on releases."""
import os
from collections.abc import Iterable, Mapping
from typing import Literal

from ._arguments import PathLike, at_home, options
from ._conditions import GramshareError
from ._fit import Fit
from ._releases import Release, read
from ._session import call

Data = (
    Release | PathLike | Iterable[Release | PathLike] | Mapping[str, Release]
)
Errors = Literal["model", "robust"]
Meta = Literal["reml", "dl"]


def glm(
    formula: str, data: Data, family: object = "gaussian", *,
    link: str | None = None, subset: str | None = None,
    se: Errors | None = None,
    variance: Literal["bootstrap", "analytic"] | None = None,
    draws: int | None = None, seed: int | None = None,
    level: float | None = None, common_intercept: bool = False,
    by_site: bool = False, by_group: bool = False,
    estimator: str | None = None, meta: Meta | None = None,
) -> Fit:
    """Fits a GLM on one release for each site.

    The formula is R's, and may have `(1 | site)`. The family is a name, such
    as "binomial", or one of statsmodels'. The other arguments are the options
    of `gramshare fit`, with its defaults.
    """
    if not isinstance(family, str):
        link = link or _link_of(family)
        family = type(family).__name__
    return _fit(formula, data, options(
        family=family.lower(), link=link, subset=subset, se=se,
        variance=variance, draws=draws, seed=seed, level=level,
        common_intercept=common_intercept, by_site=by_site, by_group=by_group,
        estimator=estimator, meta=meta,
    ))


def coxph(
    formula: str, data: Data, *, subset: str | None = None,
    ties: Literal["efron", "breslow"] | None = None,
    se: Errors | None = None, level: float | None = None,
    by_site: bool = False, by_group: bool = False, meta: Meta | None = None,
) -> Fit:
    """Fits `Surv(time, event) ~ ...`, with a baseline for each site."""
    return _fit(formula, data, options(
        family="cox", subset=subset, ties=ties, se=se, level=level,
        by_site=by_site, by_group=by_group, meta=meta,
    ))


def _link_of(family: object) -> str:
    if isinstance(family, type) or not hasattr(family, "link"):
        raise GramshareError(
            'The family must be a name, such as "binomial", or an instance '
            "of one of statsmodels' families.", "bad-option",
        )
    name = type(getattr(family, "link")).__name__.lower().replace("_", "")
    return {"inversepower": "inverse", "cauchy": "cauchit"}.get(name, name)


def _releases(data: Data) -> list[Release]:
    if isinstance(data, (Release, str, os.PathLike)):
        data = [data]
    if hasattr(data, "columns"):
        raise GramshareError(
            "The data must be releases, from read() or fetch(), and not a "
            "table.", "bad-option",
        )
    releases = [
        one if isinstance(one, Release) else read(one)
        for one in (data.values() if isinstance(data, Mapping) else data)
    ]
    if len({release.home for release in releases}) != 1:
        raise GramshareError(
            "Give one release or more, all read in one home.", "bad-option"
        )
    return releases


def _fit(formula: str, data: Data, given: list[str]) -> Fit:
    releases = _releases(data)
    return Fit(call(
        "fit", *[release.file for release in releases], *given,
        *options(formula=formula), *at_home(releases[0].home),
        releases=[release.id for release in releases],
    )["result"])
