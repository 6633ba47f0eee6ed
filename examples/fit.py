"""Fits through the command line, and returns a data frame.

'gramshare' must be on the path.
As a script: fit.py FORMULA FAMILY F.gsr...
"""
import json
import shutil
import subprocess
import sys
import warnings

import pandas as pd


def gramshare_fit(
    formula: str, family: str, releases: list[str], *options: str
) -> pd.DataFrame:
    """The coefficients. All else that the fit reports is in their attrs."""
    program = shutil.which("gramshare") or "gramshare"
    command = [program, "fit", *releases, *options]
    command += ["--formula", formula, "--family", family, "--format", "json"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    if run.returncode != 0:
        raise RuntimeError(run.stderr.strip())
    result = json.loads(run.stdout)
    for warning in result["warnings"]:
        warnings.warn(warning, stacklevel=2)
    frame = pd.DataFrame(result.pop("coefficients"))
    frame.attrs = result
    return frame


if __name__ == "__main__":
    print(gramshare_fit(sys.argv[1], sys.argv[2], sys.argv[3:]).to_string())
