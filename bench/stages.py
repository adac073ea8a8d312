"""The staged engine, on what the sweep cannot model."""

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from measure import FORMULATIONS, PAPER, cost_grid, doldrums, peer, show, tenfold

GAS = """
[[backup]]
name = "gas"
capacity_cost = 12000
variable_cost = 15
max_energy_share = 0.02
"""


@dataclass
class Case:
    profile: Path
    scenario: Path


def find_cases(data: Path | None, focus: Path, scratch: Path) -> list[Case]:
    """The first has self-discharge. Without the real data, each adds one thing to the paper."""
    if data:
        us, folder = data / "data/profiles/us_2018.csv", data / "acceptance/scenarios"
        profiles = {
            "li_both": us,
            "li_battery": us,
            "backup": focus,
            "reliability": focus,
            "three_stores": focus,
        }
        return [Case(profile, folder / f"{name}.toml") for name, profile in profiles.items()]
    additions = {
        "self_discharge": "self_discharge_per_hour = 4e-5\n",
        "backup": GAS,
        "reliability": "[reliability]\nmax_unserved_share = 0.001\n",
    }
    for name, addition in additions.items():
        (scratch / f"{name}.toml").write_text(PAPER.read_text() + addition)
    return [Case(focus, scratch / f"{name}.toml") for name in additions]


def measure_plan(data: Path | None) -> None:
    """Every key of a plan at once."""
    if not data:
        print("The plan with every key needs the real data, and is left out.")
        return
    profile = data / "data/profiles/tohoku_fy2018_plan.csv"
    scenario = data / "acceptance/scenarios/plan_everything.toml"
    ours = doldrums("size", profile, "--scenario", scenario, repeats=9)
    formulation, piqp = peer("piqp", FORMULATIONS, profile, scenario, ours)
    show(scenario.stem, ours, f"PIQP ({formulation})", piqp)


def measure_all(cases: list[Case], focus: Path, long: Path, scratch: Path, slow: bool) -> None:
    ratios, winners = [], []
    for case in cases:
        ours = doldrums("size", case.profile, "--scenario", case.scenario, repeats=9)
        formulation, piqp = peer("piqp", FORMULATIONS, case.profile, case.scenario, ours)
        show(case.scenario.stem, ours, f"PIQP ({formulation})", piqp)
        ratios.append(piqp.seconds / ours.seconds)
        winners.append(formulation)
    print(f"Median of these {len(cases)}: {median(ratios):.0f}x")

    leaky = cases[0].scenario
    many = doldrums("size", long, "--scenario", leaky, repeats=3)
    if slow:
        show(
            f"36 years, {leaky.stem}", many, "PIQP", peer("piqp", winners[:1], long, leaky, many)[1]
        )
    else:
        print(f"36 years, {leaky.stem}: {many.seconds:.1f} s and {many.megabytes:.0f} MB")
    print("30 years against 3:", tenfold(long, scratch, "--scenario", leaky, repeats=3))

    (scratch / "gas.toml").write_text(PAPER.read_text() + GAS)
    print("100-point grid with a backup:", cost_grid(focus, scratch / "gas.toml", 10, scratch))
    short_design(focus, scratch, repeats=5)
    short_design(long, scratch, repeats=1)


def short_design(profile: Path, scratch: Path, repeats: int) -> None:
    """Evaluates the paper's optimum with half the energy in each store."""
    saved = doldrums("size", profile, repeats=1).result
    for store in saved["design"]["storages"]:
        store["energyMwh"] = store.get("energyMwh", 0) / 2
    (scratch / "short.json").write_text(json.dumps(saved))
    found = doldrums("evaluate", profile, "--design", scratch / "short.json", repeats=repeats)
    kind = "the least" if found.result["unservedIsLeast"] else "by merit order"
    print(
        f"Evaluating a design that misses demand on {profile.stem}: {found.seconds:.3g} s; "
        f"{found.result['unservedShare']:.3%} unserved, {kind}"
    )
