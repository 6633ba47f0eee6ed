"""Valid regression across hospitals, from their signed releases.

The work is done by Gramshare's client, in one Java process. It starts on
first use, and ends with Python.
"""
from ._conditions import GramshareError, GramshareWarning
from ._fit import Fit, Prediction
from ._home import command, datasets, init, trust
from ._models import coxph, glm
from ._releases import Release, example, fetch, read, verify
from ._session import stop
from ._study import audit, plan, study
from ._summary import Summary

__all__ = [
    "Fit", "GramshareError", "GramshareWarning", "Prediction", "Release",
    "Summary", "audit", "command", "coxph", "datasets", "example", "fetch",
    "glm", "init", "plan", "read", "stop", "study", "trust", "verify",
]
