//! The things in a scenario that have a price.

use super::Scenario;

/// A priced quantity; the number is the place of its source, store or backup in the scenario.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Item {
    Source(usize),
    Energy(usize),
    Power(usize),
    ChargePower(usize),
    DischargePower(usize),
    BackupPower(usize),
    Charged(usize),
    Discharged(usize),
    BackupOutput(usize),
    Unserved,
}

impl Scenario {
    /// The keys of the costs that can be varied, as in `battery.energy_cost`.
    pub fn cost_keys(&self) -> Vec<String> {
        self.items().into_iter().map(|item| self.cost_key(item)).collect()
    }

    /// Sets one of [`Self::cost_keys`]. Returns whether there is such a cost.
    pub fn set_cost(&mut self, key: &str, cost: f64) -> bool {
        self.find_item(key).map(|item| *self.price_mut(item) = cost).is_some()
    }

    pub(crate) fn find_item(&self, key: &str) -> Option<Item> {
        self.items().into_iter().find(|&item| self.cost_key(item) == key)
    }

    pub(crate) fn items(&self) -> Vec<Item> {
        let mut items: Vec<Item> = (0..self.sources.len()).map(Item::Source).collect();
        for (i, store) in self.stores.iter().enumerate() {
            items.push(Item::Energy(i));
            items.extend(store.has_one_rating().then_some(Item::Power(i)));
            items.extend(store.charge_power_cost.map(|_| Item::ChargePower(i)));
            items.extend(store.discharge_power_cost.map(|_| Item::DischargePower(i)));
            items.extend([Item::Charged(i), Item::Discharged(i)]);
        }
        for i in 0..self.backups.len() {
            items.extend([Item::BackupPower(i), Item::BackupOutput(i)]);
        }
        items.extend(self.reliability.allows_unserved().then_some(Item::Unserved));
        items
    }

    /// The name of what the item belongs to, the key of its price, and the price.
    fn describe(&self, item: Item) -> (&str, &'static str, f64) {
        let store = |i: usize, key, price: fn(&super::Storage) -> Option<f64>| {
            (self.stores[i].name.as_str(), key, price(&self.stores[i]).unwrap_or(0.0))
        };
        match item {
            Item::Source(i) => {
                let source = &self.sources[i];
                match source.capacity_cost {
                    Some(cost) => (&source.name, "capacity_cost", cost),
                    None => (&source.name, "lcoe", source.lcoe.unwrap_or(0.0)),
                }
            }
            Item::Energy(i) => store(i, "energy_cost", |s| Some(s.energy_cost)),
            Item::Power(i) => store(i, "power_cost", |s| s.power_cost),
            Item::ChargePower(i) => store(i, "charge_power_cost", |s| s.charge_power_cost),
            Item::DischargePower(i) => store(i, "discharge_power_cost", |s| s.discharge_power_cost),
            Item::Charged(i) => store(i, "charge_variable_cost", |s| Some(s.charge_variable_cost)),
            Item::Discharged(i) => {
                store(i, "discharge_variable_cost", |s| Some(s.discharge_variable_cost))
            }
            Item::BackupPower(i) => {
                (&self.backups[i].name, "capacity_cost", self.backups[i].capacity_cost)
            }
            Item::BackupOutput(i) => {
                (&self.backups[i].name, "variable_cost", self.backups[i].variable_cost)
            }
            Item::Unserved => {
                ("reliability", "unserved_cost", self.reliability.unserved_cost.unwrap_or(0.0))
            }
        }
    }

    pub(crate) fn cost_key(&self, item: Item) -> String {
        let (owner, key, _) = self.describe(item);
        format!("{owner}.{key}")
    }

    /// The key of the item's size in a result, as in `battery.energy_mwh`.
    pub(crate) fn size_key(&self, item: Item) -> String {
        let key = match item {
            Item::Source(i) if self.sources[i].follows_capacity_factor() => "capacity_mw",
            Item::Source(_) => "mean_output_mw",
            Item::Energy(_) => "energy_mwh",
            Item::Power(_) => "power_mw",
            Item::ChargePower(_) => "charge_power_mw",
            Item::DischargePower(_) => "discharge_power_mw",
            _ => "capacity_mw",
        };
        format!("{}.{key}", self.describe(item).0)
    }

    pub(crate) fn price(&self, item: Item) -> f64 {
        self.describe(item).2
    }

    pub(crate) fn price_mut(&mut self, item: Item) -> &mut f64 {
        match item {
            Item::Source(i) => {
                let source = &mut self.sources[i];
                match &mut source.capacity_cost {
                    Some(cost) => cost,
                    None => source.lcoe.get_or_insert(0.0),
                }
            }
            Item::Energy(i) => &mut self.stores[i].energy_cost,
            Item::Power(i) => self.stores[i].power_cost.get_or_insert(0.0),
            Item::ChargePower(i) => self.stores[i].charge_power_cost.get_or_insert(0.0),
            Item::DischargePower(i) => self.stores[i].discharge_power_cost.get_or_insert(0.0),
            Item::Charged(i) => &mut self.stores[i].charge_variable_cost,
            Item::Discharged(i) => &mut self.stores[i].discharge_variable_cost,
            Item::BackupPower(i) => &mut self.backups[i].capacity_cost,
            Item::BackupOutput(i) => &mut self.backups[i].variable_cost,
            Item::Unserved => self.reliability.unserved_cost.get_or_insert(0.0),
        }
    }
}
