"""Doldrums beside PIQP, HiGHS and PyPSA, on the same problems, one thread each.

The real profiles are used if DOLDRUMS_TEST_DATA names them, and synthetic ones otherwise.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

HERE = Path(__file__).resolve().parent
BINARY = os.environ.get("DOLDRUMS_BINARY", str(HERE.parent / "target/release/doldrums"))
PAPER = HERE.parent / "crates/cli/src/input/paper.toml"
EVEN_MIX = ["--mix", "solar=0.5,wind=0.5"]
FORMULATIONS = ["flows", "flows-scaled", "lean", "lean-scaled"]
ONE_THREAD = {"DOLDRUMS_WORKER__SLOTS": "1", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
AGREEMENT = 1e-6


@dataclass
class Run:
    output: str
    wall_seconds: float
    megabytes: float

    @property
    def result(self) -> Any:
        return json.loads(self.output[self.output.rfind("\n{") + 1 :])

    @property
    def seconds(self) -> float:
        return float(self.result["solveSeconds"])

    def agrees_with(self, other: "Run") -> bool:
        return bool(abs(self.result["totalLcoe"] / other.result["totalLcoe"] - 1) <= AGREEMENT)


def run(command: Sequence[str | Path]) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors, env=os.environ | ONE_THREAD)
        _, status, usage = os.wait4(child.pid, 0)
        wall_seconds = time.perf_counter() - started
        output.seek(0)
        errors.seek(0)
        if status:
            sys.exit(f"{command} failed:\n{errors.read()}")
        return Run(output.read(), wall_seconds, usage.ru_maxrss * 1024 / 1e6)


def doldrums(*arguments: str | Path, repeats: int = 5) -> Run:
    """The run with the median time in the solver."""
    runs = [run([BINARY, *arguments, "--json"]) for _ in range(repeats)]
    return sorted(runs, key=lambda each: each.seconds)[repeats // 2]


def peer(name: str, formulations: list[str], profile: Path, ours: Run) -> tuple[str, Run]:
    """The peer's fastest formulation of those that reach the optimum."""
    runs = {
        each: run([sys.executable, HERE / "peers.py", name, each, profile]) for each in formulations
    }
    right = [(each, found) for each, found in runs.items() if found.agrees_with(ours)]
    if not right:
        sys.exit(f"{name} disagrees on {profile}: {[found.result for found in runs.values()]}")
    return min(right, key=lambda pair: pair[1].seconds)


def show(work: str, ours: Run, name: str, theirs: Run) -> None:
    costs = [f"{each.seconds:.4g} s and {each.megabytes:.0f} MB" for each in (ours, theirs)]
    print(f"{work}: {costs[0]}; {name} {costs[1]}; {theirs.seconds / ours.seconds:.0f}x")


def find_profiles(scratch: Path) -> tuple[list[Path], Path, Path]:
    """Single years, the one of them to look at closely, and 36 years."""
    if data := os.environ.get("DOLDRUMS_TEST_DATA"):
        folder = Path(data) / "data/profiles"
        years = sorted(folder.glob("japan/*.csv"))
        return years, folder / "japan/tohoku_fy2018.csv", folder / "us_1980_2015.csv"
    print("DOLDRUMS_TEST_DATA is not set, so the profiles are synthetic.")
    for seed in range(9):
        run([BINARY, "example", scratch / str(seed), "--seed", str(seed)])
    run([BINARY, "example", scratch / "long", "--years", "36"])
    years = [scratch / str(seed) / "synthetic.csv" for seed in range(9)]
    return years, years[0], scratch / "long/synthetic.csv"


def against_peers(years: list[Path], focus: Path, long: Path, slow: bool) -> None:
    pairs = []
    for year in years:
        ours = doldrums("size", year, *EVEN_MIX)
        pairs.append((ours, *peer("piqp", FORMULATIONS, year, ours)))
    ratios = [theirs.seconds / ours.seconds for ours, _, theirs in pairs]
    winners = [formulation for _, formulation, _ in pairs]
    best = max(FORMULATIONS, key=winners.count)
    print(
        f"One year, median of {len(years)}: {median(p[0].seconds for p in pairs) * 1e3:.1f} ms; "
        f"PIQP (mostly {best}) {median(p[2].seconds for p in pairs):.2f} s; "
        f"{median(ratios):.0f}x, from {min(ratios):.0f}x to {max(ratios):.0f}x"
    )
    ours, _, piqp = pairs[years.index(focus)]
    show(focus.stem, ours, "PIQP", piqp)
    many = doldrums("size", long, *EVEN_MIX)
    if not slow:
        print(f"36 years: {many.seconds * 1e3:.0f} ms and {many.megabytes:.0f} MB")
        return
    formulation, highs = peer("highs", ["flows", "lean-scaled"], focus, ours)
    show(focus.stem, ours, f"HiGHS ({formulation})", highs)
    show(focus.stem, ours, "PyPSA", peer("pypsa", ["network"], focus, ours)[1])
    show("36 years", many, "PIQP", peer("piqp", [best], long, many)[1])


def data_lines(path: Path) -> list[str]:
    return [line for line in path.read_text().splitlines() if not line.startswith("#")]


def scaling(years: list[Path], focus: Path, long: Path, scratch: Path) -> None:
    short, tenfold = scratch / "short.csv", scratch / "tenfold.csv"
    for path, count in [(short, 3 * 8760), (tenfold, 30 * 8760)]:
        with open(long) as source, open(path, "w") as copy:
            lines = (line for line in source if not line.startswith("#"))
            copy.writelines(line for _, line in zip(range(count + 1), lines, strict=False))
    few, many = (doldrums("size", path, *EVEN_MIX) for path in (short, tenfold))
    print(
        f"30 years against 3: {many.seconds / few.seconds:.1f}x the time, "
        f"{many.megabytes / few.megabytes:.1f}x the memory"
    )

    others = [year for year in years if year != focus]
    places = [focus, *(others[len(others) * third // 3] for third in range(3))]
    tables = [[line.split(",") for line in data_lines(place)[1:]] for place in places]
    names = [f"s{index}" for index in range(8)]
    with open(scratch / "eight.csv", "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["time", "demand", *names])
        for rows in zip(*tables, strict=True):
            writer.writerow([*rows[0][:2], *(cell for row in rows for cell in row[2:])])
    sources = [word for name in names for word in ("--source", f"{name}={name}")]
    eight, two = doldrums("size", scratch / "eight.csv", *sources), doldrums("size", focus)
    print(f"Eight sources in a free mix: {eight.seconds / two.seconds:.1f}x the time of two")


def cost_grid(focus: Path, scratch: Path) -> None:
    """The grid of Fig. S8: from a tenth of the paper's costs to twice them."""
    axes = [
        "--vary",
        "solar.lcoe+wind.lcoe=0.47:9.4:20",
        "--vary",
        "battery.energy_cost=50:1000:20",
    ]
    study = run([BINARY, "study", focus, *EVEN_MIX, *axes, "--json"])
    cases = [json.loads(line) for line in study.output.splitlines()]
    alone = []
    for case in cases:
        generation, battery = case["costs"]
        text = PAPER.read_text().replace("lcoe = 4.7", f"lcoe = {generation}")
        (scratch / "case.toml").write_text(text.replace("cost = 500", f"cost = {battery}"))
        alone.append(
            doldrums("size", focus, *EVEN_MIX, "--scenario", scratch / "case.toml", repeats=1)
        )
        if abs(alone[-1].result["totalLcoe"] / case["sizing"]["totalLcoe"] - 1) > 1e-7:
            sys.exit(f"case {case['caseIndex']} differs when it is solved alone")
    solving = sum(case["sizing"]["solveSeconds"] for case in cases)
    print(
        f"400-point grid: {solving / len(cases) * 1e3:.1f} ms a point in the solver, "
        f"{sum(each.seconds for each in alone) / solving:.1f}x as fast as separate solves; "
        f"{sum(each.wall_seconds for each in alone) / study.wall_seconds:.1f}x as whole commands"
    )


def small_jobs(focus: Path) -> None:
    for round_trip in ["1", "0.8", "0.4"]:
        mixes = ["solar=1", "solar=0.5,wind=0.5", "wind=1"]
        runs = [
            doldrums("frontier", focus, "--mix", mix, "--round-trip", round_trip) for mix in mixes
        ]
        slowest = max(runs, key=lambda each: each.seconds)
        print(
            f"Frontier at a round trip of {round_trip}, slowest of three mixes: "
            f"{slowest.seconds * 1e3:.1f} ms for {len(slowest.result['vertices'])} vertices"
        )
    wall_seconds = median(run([BINARY, "size", focus]).wall_seconds for _ in range(21))
    print(f"`doldrums size` on one year, whole process: {wall_seconds * 1e3:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slow", action="store_true", help="add the peers that take minutes")
    slow = parser.parse_args().slow
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        years, focus, long = find_profiles(scratch)
        against_peers(years, focus, long, slow)
        scaling(years, focus, long, scratch)
        cost_grid(focus, scratch)
        small_jobs(focus)


if __name__ == "__main__":
    main()
