"""A fit's tables, as text and as HTML."""
from dataclasses import dataclass
from html import escape

import pandas as pd

from ._conditions import Json


def coefficient_table(rows: list[Json], result: Json) -> pd.DataFrame:
    """Coefficients or contrasts, headed as in statsmodels."""
    statistic = "t" if any(result["degrees"]) else "z"
    tail = (1 - result["level"]) / 2
    names = {
        "estimate": "coef", "std_error": "std err", "statistic": statistic,
        "p_value": f"P>|{statistic}|", "conf_low": f"[{tail:.4g}",
        "conf_high": f"{1 - tail:.4g}]", "synthesis_share": "synthesis",
    }
    for name, heading in ("noise_share", "noise"), ("fmi", "fmi"):
        if any(name in row for row in rows):
            names[name] = heading
    terms = [row["term"] for row in rows]
    return pd.DataFrame(rows, terms, list(names)).rename(columns=names)


@dataclass(frozen=True, repr=False)
class Summary:
    """What `Fit.summary` returns."""

    result: Json

    @property
    def table(self) -> pd.DataFrame:
        """The coefficients."""
        return coefficient_table(self.result["coefficients"], self.result)

    def as_text(self) -> str:
        """What the command line prints, with its warnings."""
        return str(self.result["text"]) + "".join(
            f"Warning: {warning}\n" for warning in self.result["warnings"]
        )

    def as_html(self) -> str:
        """The coefficients and warnings, with all else folded away."""
        heading = self.result["text"].partition("\n\n")[0]
        remarks = [
            f"<p><strong>{kind}:</strong> {escape(remark)}</p>"
            for kind, key in (("Warning", "warnings"), ("Note", "notes"))
            for remark in self.result[key]
        ]
        return "\n".join([
            f"<pre>{escape(heading)}</pre>",
            self.table.to_html(float_format="{:.4g}".format),
            *remarks,
            "<details><summary>All tables</summary>"
            f"<pre>{escape(self.result['text'])}</pre></details>",
        ])

    def __repr__(self) -> str:
        return self.as_text()

    def _repr_html_(self) -> str:
        return self.as_html()
