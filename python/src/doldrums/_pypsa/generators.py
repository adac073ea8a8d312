"""Generators as sources, backups and unserved demand."""

import re

import numpy as np

from doldrums._errors import warn
from doldrums._pypsa.component import Component
from doldrums._pypsa.horizon import KW_PER_MW
from doldrums._pypsa.plan import Plan, not_zero

_SHEDDING = re.compile(
    r"(?<![a-z])((load.?)?shed(ding)?|unserved|lost.load|voll)(?![a-z])|^load$", re.IGNORECASE
)
_LARGEST_CAPACITY_FACTOR = 1.25


def add_generator(plan: Plan, generator: Component) -> None:
    """Stores must have been added, as they decide what shedding can become."""
    # PyPSA's own load shedding counts in kW, by a sign of 0.001.
    mw_per_unit = generator.constant("sign", least=-np.inf)
    if not mw_per_unit > 0:
        generator.refuse("sign", "must be above 0; write demand as a Load")
        mw_per_unit = 1.0
    available = generator.within("p_max_pu", 0, _LARGEST_CAPACITY_FACTOR)
    if available.max() <= 1:
        generator.skip_slack_ramps()
    running = not_zero(variable_cost=generator.constant("marginal_cost") / mw_per_unit / KW_PER_MW)
    emissions = _emissions(plan, generator) / mw_per_unit
    energy_share = generator.constant("e_sum_max") * mw_per_unit / plan.demand_mwh

    is_steady = np.ptp(available) == 0 and available[0] > 0
    needs_backup = emissions > 0 or energy_share < np.inf
    if not (is_steady and (available[0] == 1 or needs_backup)):
        _check_source(plan, generator, emissions, energy_share)
        size = plan.size(generator, "p_nom", "capacity_mw", "capacity_cost", mw_per_unit)
        plan.add_column(plan.add("source", generator, size | running), available)
        return

    if available[0] != 1:
        warn(f"{generator}: its capacity_mw is what is available, {available[0]:g} times p_nom")
    size = plan.size(
        generator, "p_nom", "capacity_mw", "capacity_cost", mw_per_unit * float(available[0])
    )
    # A cap that the plant cannot reach at full output is none.
    if energy_share >= size.get("max_capacity_mw", np.inf) / plan.columns["demand"].mean():
        energy_share = np.inf
    if 1 < energy_share < np.inf:
        generator.refuse(
            "e_sum_max", "is more than all demand; if it is meant as no limit, set it to inf"
        )
    if emissions == 0 and _is_shedding(plan, generator, size):
        cap = {"max_unserved_share": energy_share} if energy_share < np.inf else {}
        plan.scenario["reliability"] = {"unserved_cost": running.get("variable_cost", 0.0), **cap}
        return
    cap = {"max_energy_share": energy_share} if energy_share < np.inf else {}
    plan.add("backup", generator, size | running | cap | not_zero(emissions_kg_per_kwh=emissions))


def _emissions(plan: Plan, generator: Component) -> float:
    """In tonnes per MWh of output, which is kg per kWh."""
    per_fuel = plan.emission_factors.get(generator["carrier"], 0.0)
    if per_fuel == 0:
        generator.skip("efficiency")
        return 0.0
    if not per_fuel > 0:
        generator.refuse("carrier", f"its co2_emissions must not be negative, but are {per_fuel:g}")
    efficiency = generator.constant("efficiency", least=1e-6)
    return per_fuel / efficiency if efficiency > 0 else 0.0


def _check_source(plan: Plan, generator: Component, emissions: float, energy_share: float) -> None:
    reason = "Doldrums has that only for a plant whose p_max_pu is constant"
    if energy_share < np.inf:
        generator.refuse("e_sum_max", reason)
    if emissions > 0 and plan.has_emissions_cap:
        generator.refuse("carrier", f"it has emissions, and {reason}")
    elif emissions > 0:
        warn(f"{generator}: its emissions are not counted; {reason}")


def _is_shedding(plan: Plan, generator: Component, size: dict[str, float]) -> bool:
    """Whether it is named so, and unserved demand does just what it would. If not, it is a backup.

    The two differ only in that a generator can charge stores. That never pays, unless it is too
    small for the peak, or a store that leaks must be kept at some level.
    """
    is_named = any(_SHEDDING.search(str(text)) for text in (generator.name, generator["carrier"]))
    stores = plan.scenario.get("storage", [])
    return (
        is_named
        and "reliability" not in plan.scenario
        and size["capacity_cost"] == 0
        and size.get("max_capacity_mw", np.inf) >= plan.columns["demand"].max()
        and not any(
            "min_level_share" in each and "self_discharge_per_hour" in each for each in stores
        )
    )
