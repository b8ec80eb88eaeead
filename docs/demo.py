"""What `make demo` shows: five synthetic samples, from their file to a report."""

import contextlib
import io
from pathlib import Path

import airentry
from airentry._cli import main

SITE, REPORT = "examples/site.csv", "build/report.html"

print(f"The air-entry values of the five synthetic samples in {SITE}:\n")
for name, soil in airentry.compare_many(airentry.read(SITE), progress=False).items():
    assert isinstance(soil, airentry.Comparison)
    low, high = soil.air_entry_interval
    print(f"  {name}  {soil.air_entry_value:4.3g} kPa, and 95% sure to be from {low:.3g} to {high:.3g}")
    for warning in soil.warnings[:1]:
        print(f"         but {warning.partition(';')[0].partition(':')[0]}")

Path(REPORT).parent.mkdir(exist_ok=True)
with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
    status = main(["compare", SITE, "--report", REPORT])
if status:
    raise SystemExit(status)
print(f"\nTheir report is {REPORT}. To work on a file of your own, run .venv/bin/airentry app")
