"""The network as a whole: its one electricity bus, and what hangs on it."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from doldrums._errors import refusal, refusal_of
from doldrums._packed import Values
from doldrums._pypsa.component import Component, Faults
from doldrums._pypsa.generators import add_generator
from doldrums._pypsa.horizon import Horizon
from doldrums._pypsa.plan import Plan
from doldrums._pypsa.stores import add_storage_unit, add_store

_CARRIED_OVER = ("Load", "Generator", "StorageUnit", "Store", "Link", "GlobalConstraint")
# These have no variables or constraints of their own.
_DESCRIPTIONS = ("Bus", "Carrier", "LineType", "TransformerType", "Shape", "SubNetwork")

_Components = dict[str, list[Component]]


def from_pypsa(network: Any) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The profile and the scenario that have the same optimum as a `pypsa.Network`.

    The network has one electricity bus, with loads, generators and storage units. Any other bus
    holds one store, with a link to it and a link from it. There may be a limit on CO2. Capital
    costs are for the horizon that the weightings add up to.

    Raises:
        InputError: It names all that cannot be carried over exactly.
    """
    _check_whole(network)
    faults: Faults = []
    horizon, components = Horizon.of(network), _active(network, faults)
    bus = _electricity_bus(components["Load"])
    cap = _emissions_cap(components["GlobalConstraint"])
    carriers, capped = network.components["Carrier"].static, cap[0] if cap else "co2_emissions"
    if capped not in carriers:
        raise refusal("GlobalConstraint: carrier_attribute", f"no carrier has {capped!r}")
    demand = _demand(components["Load"], horizon, faults)
    plan = Plan(horizon, dict(carriers[capped]), cap is not None, {"demand": demand})

    for component in components["Generator"] + components["StorageUnit"]:
        if component["bus"] != bus:
            cure = f"for add_load_shedding, give buses=pd.Index([{bus!r}])"
            component.refuse("bus", f"must be the electricity bus, {bus!r}; {cure}")
    for unit in components["StorageUnit"]:
        add_storage_unit(plan, unit)
    _add_stores(plan, components, bus)
    for generator in components["Generator"]:
        add_generator(plan, generator)
    if cap is not None:
        plan.scenario["emissions"] = {"max_kg_per_kwh": cap[1] / plan.demand_mwh}

    if "source" not in plan.scenario:
        faults.append(("Generator", "there must be one whose p_max_pu follows the weather"))
    for kind in _CARRIED_OVER:
        for component in components[kind]:
            component.finish()
    if faults:
        raise refusal_of(list(dict.fromkeys(faults)))
    profile = pd.DataFrame(plan.columns, index=horizon.index)
    profile.attrs["name"] = str(network.name or "network")
    return profile, plan.scenario


def _check_whole(network: Any) -> None:
    if not hasattr(network, "has_scenarios"):
        raise refusal("network", "must be a pypsa.Network, of PyPSA 1.0 or later")
    if network.has_periods:
        raise refusal("investment_periods", "Doldrums sizes one period; select one")
    if network.has_scenarios:
        raise refusal("scenarios", "Doldrums has no probabilities; select one with get_scenario")
    if getattr(network, "extra_functionality", None) is not None:
        raise refusal("extra_functionality", "custom constraints cannot be carried over")
    buses = network.components["Bus"].static
    for column in buses.columns[buses.columns.str.match("nom_(min|max)_")]:
        if np.isfinite(buses[column].astype(float)).any():
            raise refusal(f"Bus: {column}", "write it as p_nom_min or p_nom_max of each component")


def _active(network: Any, faults: Faults) -> _Components:
    """PyPSA leaves out what is not active, too."""
    components: _Components = defaultdict(list)
    for table in network.components.values():
        if table.name in _DESCRIPTIONS:
            continue
        for name in table.static.index:
            if not table.static.loc[name].get("active", True):
                continue
            component = Component(table, name, network.snapshots, faults)
            components[table.name].append(component)
            if table.name not in _CARRIED_OVER:
                component.refuse("", "Doldrums has one node, and nothing of this kind")
    return components


def _electricity_bus(loads: list[Component]) -> str:
    buses = list(dict.fromkeys(str(load["bus"]) for load in loads))
    if len(buses) != 1:
        raise refusal("Load", f"there must be loads on just one bus, but they are on {buses}")
    return buses[0]


def _demand(loads: list[Component], horizon: Horizon, faults: Faults) -> Values:
    each = [horizon.series(-load["sign"] * load.within("p_set", -np.inf)) for load in loads]
    demand: Values = np.sum(each, axis=0)
    if (demand < 0).any():
        faults.append(("Load: p_set", f"the sum is negative at position {np.argmax(demand < 0)}"))
    if not demand.mean() > 0:
        raise refusal_of(faults or [("Load: p_set", "there is no demand")])
    return demand


def _emissions_cap(constraints: list[Component]) -> tuple[str, float] | None:
    """The carriers' attribute that is capped, and the tightest cap on it in tonnes."""
    caps: list[tuple[str, float]] = []
    for constraint in constraints:
        attribute, tonnes = constraint["carrier_attribute"], constraint.constant("constant")
        constraint.skip("bus")
        if constraint["sense"] != "<=":
            constraint.refuse("sense", 'must be "<=", a cap')
        if constraint["type"] != "primary_energy":
            constraint.refuse("type", 'Doldrums has only "primary_energy", a cap on emissions')
        elif caps and attribute != caps[0][0]:
            constraint.refuse("carrier_attribute", f"only one can be capped, here {caps[0][0]}")
        elif tonnes < np.inf:
            caps.append((attribute, tonnes))
    return min(caps, default=None)


def _add_stores(plan: Plan, components: _Components, bus: str) -> None:
    """Each link must be the only one in its direction between the bus and a lone store."""
    by_ends = defaultdict(list)
    for link in components["Link"]:
        by_ends[link["bus0"], link["bus1"]].append(link)
    for store in components["Store"]:
        own = store["bus"]
        if own == bus:
            add_store(plan, store, None)
            continue
        charging, discharging = by_ends.pop((bus, own), []), by_ends.pop((own, bus), [])
        if len(charging) == len(discharging) == 1:
            add_store(plan, store, (charging[0], discharging[0]))
            continue
        store.refuse(
            "bus", f"needs a bus of its own, with one link from {bus!r} and one link to it"
        )
        for component in [store, *charging, *discharging]:
            component.give_up()
    for links in by_ends.values():
        for link in links:
            link.refuse("", f"must join {bus!r} and a bus that holds nothing but a store")
            link.give_up()
