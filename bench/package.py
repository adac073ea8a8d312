"""What the Python package adds to a solve, once its server is up."""

import statistics
import time
from collections.abc import Callable
from pathlib import Path

from measure import BINARY, run

import doldrums

CALLS = 100


def added_ms(call: Callable[[], doldrums.Sizing]) -> tuple[float, float]:
    """The median and the 95th percentile of the wall time that is not spent in the solver."""
    call()
    added = []
    for _ in range(CALLS):
        started = time.perf_counter()
        solve_seconds = call().solve_seconds
        added.append(1000 * (time.perf_counter() - started - solve_seconds))
    return statistics.median(added), statistics.quantiles(added, n=20)[-1]


def measure_all(scratch: Path) -> None:
    run([BINARY, "example", scratch / "package"])
    path, scenario = scratch / "package/synthetic.csv", scratch / "package/scenario.toml"
    profile = doldrums.read(path)

    def with_tables() -> doldrums.Sizing:
        result = doldrums.size(profile, scenario)
        _ = result.design, result.bottlenecks, result.dispatch
        return result

    print("\nThe Python package, on one hourly year")
    for name, call in [
        ("A DataFrame", lambda: doldrums.size(profile, scenario)),
        ("The same, and its three main tables", with_tables),
        ("A CSV file", lambda: doldrums.size(path, scenario)),
    ]:
        median, high = added_ms(call)
        print(f"  {name}: adds {median:.1f} ms at the median, {high:.1f} ms at the 95th percentile")
