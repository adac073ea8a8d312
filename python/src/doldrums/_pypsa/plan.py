"""The profile and the scenario as they are put together."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from doldrums._errors import warn
from doldrums._packed import Values
from doldrums._pypsa.component import Component
from doldrums._pypsa.horizon import Horizon


@dataclass
class Plan:
    horizon: Horizon
    # The carriers' emissions, in tonnes per MWh of fuel.
    emission_factors: dict[str, float]
    has_emissions_cap: bool
    columns: dict[str, Values]
    scenario: dict[str, Any] = field(default_factory=dict)

    @property
    def demand_mwh(self) -> float:
        """Weighted as PyPSA's limits on energy are."""
        return float(self.columns["demand"].mean()) * self.horizon.generator_hours

    def add(self, table: str, component: Component, keys: dict[str, Any]) -> str:
        """Gives its name, which PyPSA lets components of different kinds share."""
        entries = [
            each
            for entries in self.scenario.values()
            if isinstance(entries, list)
            for each in entries
        ]
        taken, name = {*self.columns, *(each["name"] for each in entries)}, str(component.name)
        while name in taken:
            name += f" ({component.kind})"
        self.scenario.setdefault(table, []).append({"name": name, **keys})
        return name

    def add_column(self, name: str, values: Values) -> str:
        while name in self.columns:
            name += "'"
        self.columns[name] = self.horizon.series(values)
        return name

    def size(
        self, component: Component, nominal: str, size_key: str, cost_key: str, scale: float = 1.0
    ) -> dict[str, float]:
        """The cost and the limits of a size that is `scale` times PyPSA's p_nom or e_nom.

        What exists costs nothing, as in PyPSA's objective.
        """
        standing = component.constant(nominal)
        if component[f"{nominal}_extendable"]:
            least, most = component.constant(f"{nominal}_min"), component.constant(f"{nominal}_max")
            cost = component.capital_cost()
            if not cost >= 0:
                component.refuse("capital_cost", f"must not be negative, but is {cost:g}")
            if standing > least and cost > 0:
                warn(
                    f"{component}: {nominal} is above {nominal}_min, so the difference may be "
                    "retired. It is paid for if it is kept, which adds a constant to the cost"
                )
            limits = {"existing": min(standing, least), "min": least if least > standing else 0.0}
        else:
            component.skip(f"{nominal}_min", f"{nominal}_max", f"{nominal}_mod")
            component.skip_costs()
            cost, most, limits = 0.0, standing, {"existing": standing}

        keys = {cost_key: self.horizon.yearly_cost(cost / scale)}
        keys |= {
            f"{word}_{size_key}": size * scale for word, size in limits.items() if 0 < size < np.inf
        }
        if most < np.inf:
            keys[f"max_{size_key}"] = most * scale
        return keys


def not_zero(**keys: float) -> dict[str, float]:
    """A key that is left out keeps the scenario short."""
    return {key: value for key, value in keys.items() if value != 0}
