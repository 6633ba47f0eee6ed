"""Runs a two-hospital study as an analyst would, and holds it to the command
line's. Usage: study.py FOLDER, which .ci/check-clients has filled.
"""
import os
import sys
import tempfile
from pathlib import Path

import gramshare
import pandas as pd

os.chdir(sys.argv[1])
expected = pd.read_csv(
    "expected.csv", index_col=0, float_precision="round_trip"
)
for site in "a", "b":
    address = Path(f"{site}.address").read_text().strip()
    gramshare.trust(f"{site}/card.json", address)
sites = [
    gramshare.fetch(granted.node, granted.dataset, granted.study)
    for granted in gramshare.datasets().itertuples()
]
formula = Path("formula").read_text().strip()
with tempfile.TemporaryDirectory() as folder:
    fits = [
        gramshare.glm(formula, sites, family="binomial"),
        gramshare.study("study.yaml", folder)["main"],
    ]
for fit in fits:
    assert list(fit.params.index) == list(expected.index)
    assert (fit.summary().table.values == expected.values).all()
print("Python gives the command line's numbers for", fit.nobs, "people.")
