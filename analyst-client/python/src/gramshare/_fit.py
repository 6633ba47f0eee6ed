"""A fitted model, with statsmodels' names. Every number is the client's."""
import json
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from pandas.api.types import is_scalar

from ._arguments import PathLike, options, paths
from ._conditions import GramshareError, Json, signal
from ._session import call
from ._summary import Summary, coefficient_table


class Fit:
    """`result` holds all that the command line gives as JSON.

    A fit can be pickled. Predictions, tests and reports fit the model again,
    so they need the releases' files, unchanged.
    """

    def __init__(self, result: Json) -> None:
        self.result = result
        table = pd.DataFrame(result["coefficients"]).set_index("term")
        table.index.name = None
        self.params: pd.Series = table["estimate"].rename(None)
        self.bse: pd.Series = table["std_error"].rename(None)
        self.tvalues: pd.Series = table["statistic"].rename(None)
        self.pvalues: pd.Series = table["p_value"].rename(None)
        self.nobs: int = result["n"]
        # NaN where the releases do not give it.
        likelihood = result.get("likelihood", {})
        self.deviance: float = likelihood.get("deviance", math.nan)
        self.null_deviance: float = likelihood.get("null_deviance", math.nan)
        self.aic: float = likelihood.get("aic", math.nan)
        self.df_resid: int = likelihood.get(
            "df_residual", self.nobs - len(table)
        )
        self.scale: float = result.get("dispersion", 1.0)
        self.rsquared: float = result.get("linear", {}).get(
            "r_squared", math.nan
        )

    def cov_params(self) -> pd.DataFrame:
        """The coefficients' covariance matrix."""
        terms = self.params.index
        return pd.DataFrame(self.result["covariance"], terms, terms)

    def conf_int(self, alpha: float | None = None) -> pd.DataFrame:
        """Wald intervals, by default at the fit's own level."""
        result = self.result if alpha is None else self._ask(_level(alpha))
        limits = [
            (row["conf_low"], row["conf_high"])
            for row in result["coefficients"]
        ]
        return pd.DataFrame(limits, self.params.index)

    def summary(self) -> Summary:
        """The command line's tables, which a notebook shows as HTML."""
        return Summary(self.result)

    def get_prediction(self, exog: Any) -> "Prediction":
        """The mean for each row of a data frame, or of a dict of columns.

        A series or a dict of values is one row. If each site has its own
        intercept, give a column `site`.
        """
        if isinstance(exog, pd.Series) or (
            isinstance(exog, dict) and all(map(is_scalar, exog.values()))
        ):
            exog = [exog]
        return Prediction(self, pd.DataFrame(exog))

    def predict(self, exog: Any) -> pd.Series:
        """The means of `get_prediction`. A row that lacks a value has NaN."""
        return self.get_prediction(exog).summary_frame()["mean"].rename(None)

    def t_test(self, *contrasts: str | Iterable[str]) -> pd.DataFrame:
        """Sums of coefficients, such as "stageIII - stageII", or "a = b"."""
        sums = [
            re.sub(r"^([^=`]+?) *= *([^=`]+)$", r"\1 - (\2)", one)
            for some in contrasts
            for one in ([some] if isinstance(some, str) else some)
        ]
        found = self._ask([f"--contrast={one}" for one in sums])
        return coefficient_table(found.get("contrasts", []), found)

    def wald_test_terms(self) -> pd.DataFrame:
        """A joint test of each term, given all the others."""
        return _tests(self.result["wald_tests"])

    def drop1(self) -> pd.DataFrame:
        """The likelihood-ratio test of each term."""
        found = self._ask(["--drop1"])
        for said in found["warning_details"]:
            if said["message"] not in self.result["warnings"]:
                signal(said)
        table = _tests(found["drop1"]["tests"])
        return table.assign(approximate=found["drop1"]["approximate"])

    def report(self, file: PathLike, plot: PathLike | None = None) -> None:
        """Writes the HTML report, and its forest plot as SVG."""
        self._ask(
            paths(report=file, plot=plot)
            + options(by_group="by_group" in self.result)
        )

    def _ask(self, given: list[str], **fields: Any) -> Json:
        """An option replaces the fit's own of that name."""
        names = {word.partition("=")[0] for word in given}
        kept = [
            word for word in self.result["arguments"]
            if word.partition("=")[0] not in names
        ]
        return dict(call(
            *kept, *given, quiet=True, releases=self.result["releases"],
            **fields,
        )["result"])

    def __repr__(self) -> str:
        return f"<Fit of {self.result['formula']}, n = {self.nobs:,}>"

    def _repr_html_(self) -> str:
        return self.summary().as_html()


@dataclass(frozen=True)
class Prediction:
    """A fit's predictions for some rows."""

    fit: Fit
    rows: pd.DataFrame

    def summary_frame(self, alpha: float | None = None) -> pd.DataFrame:
        """Each mean with its interval, and the linear predictor's."""
        result = self.fit.result
        wanted = [covariate["name"] for covariate in result["covariates"]]
        known = self.rows.filter([*wanted, result["site_column"]])
        people = json.loads(
            known.assign(**{".row": 0}).to_json(
                orient="records", double_precision=15
            )
        )
        found = self.fit._ask(_level(alpha), predict=people)["predicted"]
        names = {
            "mean": "mean", "mean_std_error": "mean_se",
            "conf_low": "mean_ci_lower", "conf_high": "mean_ci_upper",
            "link": "linpred", "link_std_error": "linpred_se",
        }
        return pd.DataFrame(
            [one or {} for one in found], self.rows.index, list(names), float
        ).rename(columns=names)


def _level(alpha: float | None) -> list[str]:
    if alpha is not None and not 0 < alpha < 1:
        raise GramshareError(
            "alpha must be between 0 and 1, such as 0.05.", "bad-option"
        )
    return options(level=None if alpha is None else 1 - alpha)


def _tests(tests: list[Json]) -> pd.DataFrame:
    return pd.DataFrame(
        [(test["chi_square"], test["p_value"], test["df"]) for test in tests],
        [test["term"] for test in tests],
        ["statistic", "pvalue", "df_constraint"],
    )
