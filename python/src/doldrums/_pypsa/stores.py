"""Storage units, and stores with their links, as storages."""

from typing import Any

from doldrums._pypsa.component import Component
from doldrums._pypsa.horizon import KW_PER_MW
from doldrums._pypsa.plan import Plan, not_zero

_CYCLIC = "Doldrums repeats the profile for ever"
_LEAST_EFFICIENCY = 1e-6
_SHORTEST_HOURS = 1e-6


def add_storage_unit(plan: Plan, unit: Component) -> None:
    unit.require("cyclic_state_of_charge", _CYCLIC)
    keys: dict[str, Any] = _leak(plan, unit)
    keys["discharge_efficiency"] = unit.constant("efficiency_dispatch", _LEAST_EFFICIENCY, 1)
    keys |= not_zero(discharge_variable_cost=unit.constant("marginal_cost") / KW_PER_MW)
    # A reservoir with no pumps is written with either of these at 0.
    efficiency, charge = (
        unit.constant("efficiency_store", 0, 1),
        -unit.constant("p_min_pu", -float("inf"), 0),
    )
    keys |= not_zero(charge_efficiency=efficiency)
    charge = charge if efficiency > 0 else 0.0
    discharge, hours = unit.constant("p_max_pu"), unit.constant("max_hours")

    power = plan.size(unit, "p_nom", "power_mw", "power_cost")
    if unit["p_nom_extendable"]:
        for attribute, rating in [("p_min_pu", charge), ("p_max_pu", discharge)]:
            if rating != 1:
                cure = "fix its size, or write it as a Store with two links"
                unit.refuse(
                    attribute, f"an extendable unit must charge and discharge at p_nom; {cure}"
                )
        unit.within("max_hours", _SHORTEST_HOURS)
        keys |= power | {"energy_cost": 0.0, "duration_hours": hours}
        keys |= not_zero(existing_energy_mwh=hours * power.get("existing_power_mw", 0.0))
    else:
        keys["energy_cost"] = 0.0
        for size, per_mw in [
            ("energy_mwh", hours),
            ("charge_power_mw", charge),
            ("discharge_power_mw", discharge),
        ]:
            keys |= _fixed(size, per_mw, power.get("max_power_mw"))

    inflow = unit.within("inflow", 0)
    if inflow.any():
        keys["inflow"] = plan.add_column(f"{unit.name} inflow", inflow)
    else:
        unit.skip("spill_cost")
    plan.add("storage", unit, keys)


def add_store(plan: Plan, store: Component, links: tuple[Component, Component] | None) -> None:
    """`links` charge and discharge it. With none it stands on the electricity bus itself."""
    store.require("e_cyclic", _CYCLIC)
    keys: dict[str, Any] = _leak(plan, store)
    keys |= plan.size(store, "e_nom", "energy_mwh", "energy_cost")
    keys |= not_zero(min_level_share=store.constant("e_min_pu", 0, 1 - 1e-9))
    if links is not None:
        for way, link in zip(("charge", "discharge"), links, strict=True):
            keys |= _converter(plan, link, way)
    plan.add("storage", store, keys)


def _converter(plan: Plan, link: Component, way: str) -> dict[str, Any]:
    """PyPSA rates and prices a link at its input, which for discharging is the store's side."""
    efficiency = link.constant("efficiency", _LEAST_EFFICIENCY, 1)
    per_kwh = link.constant("marginal_cost") / KW_PER_MW
    keys: dict[str, Any] = {f"{way}_efficiency": efficiency}
    keys |= plan.size(link, "p_nom", f"{way}_power_mw", f"{way}_power_cost")
    if way == "charge":
        return keys | not_zero(charge_variable_cost=per_kwh)
    at_grid = per_kwh / max(efficiency, _LEAST_EFFICIENCY)
    return keys | {"discharge_rated_at": "store"} | not_zero(discharge_variable_cost=at_grid)


def _fixed(size: str, per_mw: float, p_nom: float | None) -> dict[str, float]:
    """`p_nom` is None if it is infinite."""
    if p_nom is None and per_mw > 0:
        return {}
    amount = per_mw * (p_nom or 0.0)
    return not_zero(**{f"existing_{size}": amount}) | {f"max_{size}": amount}


def _leak(plan: Plan, store: Component) -> dict[str, float]:
    loss = store.constant("standing_loss", 0, 1 - 1e-9)
    if loss > 0 and not plan.horizon.is_even:
        store.refuse("standing_loss", "cannot be carried over exactly while the weightings differ")
    return not_zero(self_discharge_per_hour=loss)
