"""A scenario's LP as sparse matrices, written without any of Doldrums's code."""

import tomllib
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray

Series = NDArray[np.float64]
Table = dict[str, Any]

HOURS_PER_YEAR = 8760
# A scaled formulation measures a store in what this part of the cheapest generation's cost buys.
STORE_SHARE = 0.1
# Room for this many series of unknowns. Columns that stay empty are dropped.
MOST_SERIES = 40
MOST_SIZES = 40


@dataclass
class Program:
    """Minimise costs x over 0 <= x <= most, with equal x = values and at_most x <= limits."""

    costs: Series
    most: Series
    equal: Any
    values: Series
    at_most: Any
    limits: Series
    steps: int

    def total_lcoe(self, x: Series) -> float:
        return float(self.costs @ x) / self.steps


def read_profile(path: str) -> dict[str, Series]:
    """The columns of an hourly profile. Demand comes first."""
    with open(path) as file:
        header, *lines = (line for line in file if not line.startswith("#"))
    names = ["demand", *header.strip().split(",")[2:]]
    columns = np.loadtxt(lines, delimiter=",", usecols=range(1, len(names) + 1)).T
    return dict(zip(names, columns, strict=True))


def read_scenario(path: str) -> Table:
    with open(path, "rb") as file:
        return tomllib.load(file)


class Writer:
    """An expression is a matrix with a row for each step. Its first column is the constant."""

    def __init__(self, steps: int) -> None:
        self.steps, self.width = steps, 1 + MOST_SIZES + MOST_SERIES * steps
        self.size_count, self.series_count = 0, 0
        self.costs, self.most = np.zeros(self.width), np.full(self.width, np.inf)
        self.equations: list[Any] = []
        self.rows: list[Any] = []

    def column(self, index: int, weights: Series | float) -> Any:
        places = (np.arange(self.steps), np.full(self.steps, index))
        shape = (self.steps, self.width)
        return sparse.csr_matrix((weights * np.ones(self.steps), places), shape=shape)

    def constant(self, values: Series | float) -> Any:
        return self.column(0, values)

    def size(self, lcoe: float, most: float = np.inf) -> Any:
        self.size_count += 1
        self.costs[self.size_count], self.most[self.size_count] = lcoe * self.steps, most
        return self.column(self.size_count, 1.0)

    def series(self) -> Any:
        first = 1 + MOST_SIZES + self.series_count * self.steps
        self.series_count += 1
        return sparse.eye(self.steps, self.width, k=first, format="csr")

    def pay(self, price: float, flow: Any) -> None:
        self.costs += price * np.asarray(flow.sum(axis=0)).ravel()

    def require(self, at_least_zero: Any) -> None:
        self.rows.append(at_least_zero)

    def require_in_sum(self, at_least_zero: Any) -> None:
        self.rows.append(sparse.csr_matrix(np.ones((1, self.steps))) @ at_least_zero)

    def program(self) -> Program:
        rows = sparse.vstack(self.rows, format="csc")
        equal = sparse.vstack([sparse.csr_matrix((0, self.width)), *self.equations], format="csc")
        last_series = 1 + MOST_SIZES + self.series_count * self.steps
        used = np.r_[1 : 1 + self.size_count, 1 + MOST_SIZES : last_series]
        values, limits = -equal[:, 0].toarray().ravel(), rows[:, 0].toarray().ravel()
        costs, most = self.costs[used], self.most[used]
        return Program(costs, most, equal[:, used], values, -rows[:, used], limits, self.steps)


class Model:
    """Power is in multiples of mean demand."""

    def __init__(self, profile: dict[str, Series], scenario: Table, formulation: str) -> None:
        """`flows` has both flows of a store and `lean` one; `-scaled` gives levels a unit."""
        self.profile, self.formulation = profile, formulation
        self.mean_demand_mw = float(profile["demand"].mean())
        self.demand = profile["demand"] / self.mean_demand_mw
        self.lp = Writer(len(self.demand))

        self.cheapest_lcoe = min(self.lcoe(source) for source in scenario["source"])
        generation = self.add_sources(scenario["source"])
        self.balance = generation - self.lp.constant(self.demand)
        reserved = []
        for store in scenario.get("storage", []):
            charge = self.add_store(store)
            reserved += [charge] if store.get("charges_from_generation_only") else []
        if reserved:
            self.lp.require(generation - sum(reserved[1:], reserved[0]))
        for backup in scenario.get("backup", []):
            rating = self.lp.size(backup["capacity_cost"] / HOURS_PER_YEAR)
            self.add_supply(rating, backup["variable_cost"], backup.get("max_energy_share"))
        if reliability := scenario.get("reliability"):
            price, share = (
                reliability.get("unserved_cost", 0),
                reliability.get("max_unserved_share"),
            )
            self.add_supply(self.lp.constant(self.demand), price, share)
        self.lp.require(self.balance)

    def lcoe(self, source: Table) -> float:
        hours = self.profile[source["name"]].mean() * HOURS_PER_YEAR
        return float(source["lcoe"] if "lcoe" in source else source["capacity_cost"] / hours)

    def add_sources(self, sources: list[Table]) -> Any:
        """A fixed mix is one size."""
        outputs = [
            self.profile[each["name"]] / self.profile[each["name"]].mean() for each in sources
        ]
        costs = [self.lcoe(source) for source in sources]
        if "share" in sources[0]:
            shares = np.array([source["share"] for source in sources])
            outputs, costs = [shares @ np.array(outputs)], [float(shares @ costs)]
        parts = [
            sparse.diags(output) @ self.lp.size(cost)
            for output, cost in zip(outputs, costs, strict=True)
        ]
        return sum(parts[1:], parts[0])

    def add_store(self, store: Table) -> Any:
        """Returns its charge."""
        lp, hours = self.lp, store.get("duration_hours")
        inward, outward = store.get("charge_efficiency", 1), store.get("discharge_efficiency", 1)
        energy_cost = store["energy_cost"] + (store.get("power_cost", 0) / hours if hours else 0)
        energy_cost /= HOURS_PER_YEAR
        is_scaled = self.formulation.endswith("scaled")
        unit = STORE_SHARE * self.cheapest_lcoe / energy_cost if is_scaled else 1.0
        most = store.get("max_energy_mwh", np.inf) / self.mean_demand_mw
        energy, level, charge = lp.size(energy_cost * unit, most / unit), lp.series(), lp.series()
        lp.require(energy - level)

        retention = 1 - store.get("self_discharge_per_hour", 0)
        before = level[np.roll(np.arange(lp.steps), 1)]
        drawn = unit * (retention * before - level) + inward * charge
        if self.formulation.startswith("lean"):
            discharge = outward * drawn
            lp.require(discharge)
        else:
            discharge = lp.series()
            lp.equations.append(drawn - discharge / outward)

        both = energy * unit / hours if hours else self.rating(store, "power_cost")
        for way, flow, at_store in [
            ("charge", charge, inward),
            ("discharge", discharge, 1 / outward),
        ]:
            rating = both if both is not None else self.rating(store, f"{way}_power_cost")
            if rating is not None:
                lp.require(
                    rating - flow * (at_store if store.get(f"{way}_rated_at") == "store" else 1)
                )
            lp.pay(store.get(f"{way}_variable_cost", 0), flow)
        self.balance += discharge - charge
        return charge

    def rating(self, store: Table, key: str) -> Any:
        return self.lp.size(store[key] / HOURS_PER_YEAR) if key in store else None

    def add_supply(self, ceiling: Any, price: float, share: float | None) -> None:
        output = self.lp.series()
        self.lp.require(ceiling - output)
        self.lp.pay(price, output)
        if share is not None:
            self.lp.require_in_sum(self.lp.constant(share * self.demand) - output)
        self.balance += output
