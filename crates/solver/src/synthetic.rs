//! An invented but plausible profile for a mid-latitude region, for examples and benchmarks.

use std::f64::consts::TAU;

use crate::problem::Profile;

const LATITUDE_RADIANS: f64 = 0.75;
/// The winter lull centres on this day of the year.
const LULL_DAY: f64 = 23.0;

/// Hourly demand in MW with `solar` and `wind` capacity factors, starting on a 1 January that is
/// a Monday. It has seasons, passing weather systems and a dark, still spell in late January.
/// The same seed gives the same profile.
pub fn synthetic_profile(hours: usize, seed: u64) -> Profile {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut noises = [60.0, 8.0, 30.0, 120.0].map(Noise::lasting_hours);
    let (mut demand, mut solar, mut wind) = (Vec::new(), Vec::new(), Vec::new());
    for hour in 0..hours {
        let [system, gusts, clouds, cold] = noises.each_mut().map(|noise| noise.next(&mut rng));
        let (day, clock) = ((hour % 8760) as f64 / 24.0, (hour % 24) as f64 + 0.5);
        let winter = (TAU * (day + 10.0) / 365.0).cos();
        let lull = (-((day - LULL_DAY) / 4.5).powi(4)).exp();

        let declination = -0.409 * winter;
        let elevation = LATITUDE_RADIANS.sin() * declination.sin()
            - LATITUDE_RADIANS.cos() * declination.cos() * (TAU * clock / 24.0).cos();
        let clearness = 0.2 + 0.8 * logistic(0.7 - 0.3 * winter + 1.2 * clouds - 0.4 * system);
        solar.push(round(0.95 * elevation.max(0.0).powf(0.8) * clearness * (1.0 - 0.6 * lull), 4));

        let strength = -1.1 + 0.5 * winter + 1.1 * system + 0.4 * gusts;
        wind.push(round(0.92 * logistic(strength) * (1.0 - 0.9 * lull), 4));

        let peak = |at: f64, width: f64| (-((clock - at) / width).powi(2)).exp();
        let daily = 0.8 + 0.3 * peak(11.0, 4.5) + 0.27 * peak(19.0, 3.0);
        let weekly = if hour / 24 % 7 >= 5 { 0.9 } else { 1.03 };
        let seasonal = 1.0 + 0.1 * winter + 0.06 * winter.powi(2) + 0.03 * cold + 0.08 * lull;
        demand.push(round(1000.0 * daily * weekly * seasonal, 1));
    }
    Profile::new(1.0, demand).with_source("solar", solar).with_source("wind", wind)
}

fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

fn round(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals)
}

/// A first-order autoregression of unit variance.
struct Noise {
    persistence: f64,
    value: f64,
}

impl Noise {
    fn lasting_hours(hours: f64) -> Self {
        Self { persistence: (-1.0 / hours).exp(), value: 0.0 }
    }

    fn next(&mut self, rng: &mut fastrand::Rng) -> f64 {
        let shock = (rng.f64() - 0.5) * 12_f64.sqrt();
        self.value =
            self.persistence * self.value + (1.0 - self.persistence.powi(2)).sqrt() * shock;
        self.value
    }
}
