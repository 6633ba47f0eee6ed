"""Writes Stata's types and periods in both byte orders. Run it here."""

import numpy as np
import pandas as pd

PERIODS = ["tw", "tm", "tq", "th"]
DAYS = pd.to_datetime(["2018-11-20", "1880-05-06"])
table = pd.DataFrame(
    {
        "b": np.array([-127, 100], "i1"),
        "i": np.array([-32767, 32740], "i2"),
        "l": np.array([-2147483647, 2147483620], "i4"),
        "f": np.array([1.1, np.nan], "f4"),
        "s": ["Malmö", ""],
        "c": pd.Categorical(["low", "high"]),
        **{name: DAYS for name in PERIODS},
    }
)
for version, order in [(114, "big"), (118, "big"), (119, "little")]:
    table.to_stata(
        f"types-{version}-{order}.dta",
        version=version,
        byteorder=order,
        write_index=False,
        convert_dates={name: name for name in PERIODS},
        convert_strl=["s"] if version == 119 else None,
    )
