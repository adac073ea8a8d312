"""Solves the paper's base case with another tool: python peers.py PEER FORMULATION PROFILE.csv.

Prints the total LCOE and the seconds in the solver as JSON. Reading the file and building the
model are not timed.
"""

import json
import sys
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray

Series = NDArray[np.float64]

# Tables S1 and S2. The paper's e_d is the inverse of a discharge efficiency.
GENERATION_COST = 4.7
E_CHARGE, E_DISCHARGE = (0.8**0.5, 0.8), (0.8**-0.5, 2.0)
# Battery energy and power; hydrogen energy, charging and discharging power.
STORAGE_COSTS = (500.0, 10_000.0, 10.0, 10_000.0, 15_000.0)


def read_profile(path: str) -> tuple[Series, Series]:
    """Hourly demand, and an even mix of solar and wind, each with a mean of 1."""
    with open(path) as file:
        lines = [line for line in file if not line.startswith("#")]
    columns = np.loadtxt(lines[1:], delimiter=",", usecols=(1, 2, 3)).T
    demand, solar, wind = (column / column.mean() for column in columns)
    return demand, (solar + wind) / 2


@dataclass
class Program:
    """Minimise costs x over x >= 0, with equal x = 0 and at_most x <= limits."""

    costs: Series
    equal: Any
    at_most: Any
    limits: Series
    scale: float


def formulate(demand: Series, generation: Series, formulation: str) -> Program:
    """Four flows a step, or two with discharge eliminated; levels in hours or scaled."""
    steps, is_lean = len(demand), formulation.startswith("lean")
    units = (10.0, 400.0) if formulation.endswith("scaled") else (1.0, 1.0)
    width = 6 + (4 if is_lean else 6) * steps

    def series(index: int) -> Any:
        return sparse.eye(steps, width, k=6 + index * steps, format="csr")

    def capacity(index: int, weights: Series | float = 1.0) -> Any:
        places = (np.arange(steps), np.full(steps, index))
        return sparse.csr_matrix((weights * np.ones(steps), places), shape=(steps, width))

    charge, level = [series(0), series(1)], [series(2), series(3)]
    before = np.roll(np.arange(steps), 1)
    drawn = [units[i] * (level[i][before] - level[i]) + E_CHARGE[i] * charge[i] for i in (0, 1)]
    out = [drawn[i] / E_DISCHARGE[i] if is_lean else series(4 + i) for i in (0, 1)]
    rows = [
        charge[0] + charge[1] - out[0] - out[1] - capacity(0, generation),
        charge[0] - capacity(0, generation),
        level[0] - capacity(1, 1 / units[0]),
        charge[0] - capacity(2),
        E_DISCHARGE[0] * out[0] - capacity(2),
        level[1] - capacity(3, 1 / units[1]),
        charge[1] - capacity(4),
        E_DISCHARGE[1] * out[1] - capacity(5),
        *([-out[0], -out[1]] if is_lean else []),
    ]
    balances = [drawn[i] - E_DISCHARGE[i] * out[i] for i in (0, 1)]
    equal = sparse.csc_matrix((0, width)) if is_lean else sparse.vstack(balances, format="csc")
    limits = np.concatenate([-demand, np.zeros((len(rows) - 1) * steps)])
    scale = float(steps)
    costs = np.zeros(width)
    costs[:6] = scale * np.array([GENERATION_COST, *(cost / 8760 for cost in STORAGE_COSTS)])
    return Program(costs, equal, sparse.vstack(rows, format="csc"), limits, scale)


def with_piqp(program: Program) -> tuple[float, float]:
    import piqp

    width = len(program.costs)
    solver = piqp.SparseSolver()
    solver.settings.eps_duality_gap_rel = 1e-7
    solver.settings.max_iter = 1000
    started = time.perf_counter()
    solver.setup(
        sparse.csc_matrix((width, width)),
        program.costs,
        A=program.equal,
        b=np.zeros(program.equal.shape[0]),
        G=program.at_most,
        h_u=program.limits,
        x_l=np.zeros(width),
    )
    solver.solve()
    return float(program.costs @ solver.result.x) / program.scale, time.perf_counter() - started


HIGHS_OPTIONS = {"solver": "ipm", "run_crossover": "off", "threads": 1, "output_flag": False}


def with_highs(program: Program) -> tuple[float, float]:
    import highspy

    matrix = sparse.vstack([program.equal, program.at_most], format="csr")
    zeros, width = np.zeros(program.equal.shape[0]), len(program.costs)
    lower = np.concatenate([zeros, np.full(len(program.limits), -np.inf)])
    upper = np.concatenate([zeros, program.limits])
    module: Any = highspy
    solver = module.Highs()
    for key, value in HIGHS_OPTIONS.items():
        solver.setOptionValue(key, value)
    solver.addVars(width, np.zeros(width), np.full(width, np.inf))
    solver.changeColsCost(width, np.arange(width, dtype=np.int32), program.costs)
    solver.addRows(len(lower), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    started = time.perf_counter()
    solver.run()
    return solver.getObjectiveValue() / program.scale, time.perf_counter() - started


def with_pypsa(demand: Series, generation: Series) -> tuple[float, float]:
    """Generation has a bus of its own, from which alone the battery charges."""
    import pypsa

    network: Any = pypsa.Network()
    network.set_snapshots(range(len(demand)))
    network.add("Bus", ["plant", "grid", "battery", "hydrogen"])
    network.add("Load", "demand", bus="grid", p_set=demand)
    peak, sized = generation.max(), {"p_nom_extendable": True}
    yearly = GENERATION_COST * 8760 / peak
    network.add(
        "Generator", "mix", bus="plant", p_max_pu=generation / peak, capital_cost=yearly, **sized
    )
    network.add("Link", "feed", bus0="plant", bus1="grid", p_nom=1e3)
    stores = [
        ("battery", "plant", STORAGE_COSTS[0], STORAGE_COSTS[1], 0.0),
        ("hydrogen", "grid", *STORAGE_COSTS[2:]),
    ]
    for i, (name, feeder, energy, inward, outward) in enumerate(stores):
        cyclic = {"e_nom_extendable": True, "e_cyclic": True}
        network.add("Store", name, bus=name, capital_cost=energy, **cyclic)
        charging = {"bus0": feeder, "bus1": name, "efficiency": E_CHARGE[i]}
        network.add("Link", f"{name} in", capital_cost=inward, **charging, **sized)
        discharging = {"bus0": name, "bus1": "grid", "efficiency": 1 / E_DISCHARGE[i]}
        network.add("Link", f"{name} out", capital_cost=outward, **discharging, **sized)
    model = network.optimize.create_model(include_objective_constant=False)
    rating = model.variables["Link-p_nom"]
    ends = [rating.sel(name=f"battery {end}", drop=True) for end in ("in", "out")]
    model.add_constraints(ends[0] - ends[1] == 0, name="one rating")
    started = time.perf_counter()
    model.solve(solver_name="highs", io_api="direct", **HIGHS_OPTIONS)
    return model.objective.value / 8760, time.perf_counter() - started


def main(peer: str, formulation: str, path: str) -> None:
    profile = read_profile(path)
    if peer == "pypsa":
        total_lcoe, seconds = with_pypsa(*profile)
    else:
        solve = {"piqp": with_piqp, "highs": with_highs}[peer]
        total_lcoe, seconds = solve(formulate(*profile, formulation))
    print("\n" + json.dumps({"totalLcoe": total_lcoe, "solveSeconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
