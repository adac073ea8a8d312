//! What the words in a header mean, in English, German, French and Japanese.
//!
//! An entry is looked for in a [`Phrase`]. With a space at one end, it matches only at that end of
//! a word: `" pv "` is a whole word, and `"verbrauch"` may be the tail of a compound.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

type Words = &'static [&'static str];

/// Text as lower-case words without accents, with one space before and after each.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Phrase(String);

impl Phrase {
    pub(crate) fn new(text: &str) -> Self {
        let mut words = String::from(" ");
        let mut previous = ' ';
        let is_accent = |c: &char| is_combining_mark(*c) && *c < '\u{370}';
        for c in text.nfkd().filter(|c| !is_accent(c)).nfc() {
            let starts_word = (previous.is_ascii_lowercase() && c.is_ascii_uppercase())
                || previous.is_ascii_alphabetic() != c.is_ascii_alphabetic();
            if (starts_word || !c.is_alphanumeric()) && !words.ends_with(' ') {
                words.push(' ');
            }
            if c.is_alphanumeric() {
                words.extend(c.to_lowercase());
            }
            previous = c;
        }
        if !words.ends_with(' ') {
            words.push(' ');
        }
        Self(words)
    }

    pub(crate) fn has(&self, words: Words) -> bool {
        words.iter().any(|word| self.0.contains(word))
    }

    /// Whether it is one of the words and nothing else.
    pub(crate) fn is(&self, words: Words) -> bool {
        words.contains(&self.0.trim())
    }

    pub(crate) fn starts_with(&self, start: &str) -> bool {
        self.0.trim_start().starts_with(start)
    }

    pub(crate) fn word_count(&self) -> usize {
        self.0.split_whitespace().count()
    }

    /// Whether it names something that is no part of solar or wind, whatever heading is above it.
    pub(crate) fn names_a_plant(&self) -> bool {
        self.has(OTHER_PLANTS)
    }

    pub(crate) fn names_a_time(&self) -> bool {
        self.has(TIME) || self.has(PERIOD) || self.is_part_of_a_date()
    }

    pub(crate) fn is_part_of_a_date(&self) -> bool {
        [YEAR, MONTH, DAY, HOUR, MINUTE].iter().any(|words| self.is(words))
    }

    /// Which of `demand`, `solar` and `wind` it speaks of, in whatever way.
    pub(crate) fn subjects(&self) -> Vec<&'static str> {
        // In a sentence, these are seldom the German and French for demand.
        let plain = Self(self.0.replace(" last ", " ").replace(" charge ", " "));
        let is_demand = (plain.has(DEMAND) || plain.has(USAGE)) && !plain.has(CAPACITY_FACTOR);
        let named = [
            (crate::options::DEMAND, is_demand),
            ("solar", self.has(SOLAR)),
            ("wind", self.has(WIND)),
        ];
        named.into_iter().filter(|(_, is_named)| *is_named).map(|(series, _)| series).collect()
    }

    /// Whether it is about a forecast, a capacity, the weather or the like, and not about output.
    pub(crate) fn is_not_actual(&self) -> bool {
        let is_capacity = self.has(CAPACITY) && !self.has(CAPACITY_FACTOR);
        // A plant is no plan.
        Self(self.0.replace(" plant", " ")).has(NOT_ACTUAL) || self.has(NOT_DEMAND) || is_capacity
    }

    /// Whether it names the actual values of `demand`, `solar` or `wind`.
    pub(crate) fn measures(&self, series: &str) -> bool {
        let is_demand = self.has(DEMAND) || self.is(DEMAND_INITIALS);
        let named = [is_demand, self.has(SOLAR), self.has(WIND)];
        let is_factor = self.has(CAPACITY_FACTOR);
        if self.has(NOT_ACTUAL) || (self.has(CAPACITY) && !is_factor) {
            return false;
        }
        match series {
            crate::options::DEMAND => {
                named == [true, false, false]
                    && !is_factor
                    && !self.has(NOT_DEMAND)
                    && !self.has(OTHER_PLANTS)
            }
            "solar" => (is_factor || !named[0]) && named[1..] == [true, false],
            "wind" => (is_factor || !named[0]) && named[1..] == [false, true],
            _ => false,
        }
    }
}

/// Whether the series is one of the three that are recognised by other words than their names.
pub(crate) fn is_usual(series: &str) -> bool {
    [crate::options::DEMAND, "solar", "wind"].contains(&series)
}

#[rustfmt::skip]
mod lists {
    use crate::cell::vocabulary::Words;

    pub(super) const DEMAND: Words = &[
        "demand", " load ", "consum", "verbrauch", " last ", "netzlast", "gesamtlast",
        "lastgang", "bedarf", "nachfrage", "consommation", " conso ", " charge ", "需要", "使用量",
        "消費", "負荷",
    ];
    /// Demand as meters and building models call it. These count only where nothing else is found.
    pub(crate) const USAGE: Words = &[" usage ", " electricity used ", " energy used ", " electricity use ", " electricity facility ", " carga "];
    /// Whole names of a plant's output that do not say what kind of plant it is.
    pub(crate) const OUTPUT: Words = &[
        "electricity", "power", "output", "generation", "production", "value", "national", "ac system output",
        "system power generated",
    ];
    /// National and transmission system demand.
    pub(super) const DEMAND_INITIALS: Words = &["nd", "tsd"];
    pub(super) const SOLAR: Words = &["solar", "solaire", " pv ", "photovolt", "fotovolt", "太陽光"];
    pub(super) const WIND: Words = &["wind ", " winde", " windk", " windp", " winds", " windg", " windo", "eolien", "eolica", "風力"];

    /// Anything but what was generated or consumed.
    pub(super) const NOT_ACTUAL: Words = &[
        "forecast", " fcst ", "predict", "ahead", "intraday", "schedul", " plan", "prognos",
        "vorhersage", "prevision", " prevu", "予測", "予想", "想定", "見込", "計画",
        "curtail", "spill", "constrain", "dispatch down", "abregel", "abgeregel", "ausfallarbeit",
        "einspeisemanagement", "redispatch", "ecret", "抑制", "制御", "制限",
        "price", " cost", "preis", " prix ", "価格", " share", "penetration", "anteil", " taux ",
        " tco ", " tch ", "比率", "割合", "使用率", " error", " flag", "quality", " status",
        "speed", "geschwindigkeit", "vitesse", "風速", "direction", "richtung", " gust", "window",
        "radiation", "irradian", "strahlung", "rayonnement", "日射", "zenith", "azimut", "temperat",
        "residu", "残余", "cumul", "kumul", "累計",
    ];
    pub(crate) const SPEED: Words = &[
        "speed", "geschwindigkeit", "vitesse", "風速", " m s ", " km h ", " mph ", " knots ", " ws ", " wspd ",
    ];
    pub(crate) const IRRADIANCE: Words = &[
        "radiation", "irradian", "insolation", "strahlung", "rayonnement", "日射", "w m 2 ", "wh m 2 ", " ghi ",
        " dni ", " dhi ", " poa ", " g h ", " g i ", " gb n ", " gb i ",
    ];
    pub(super) const CAPACITY: Words = &["capacit", "kapazit", "install", "nennleistung", " parc ", "容量", "導入量", "接続量"];
    pub(crate) const CAPACITY_FACTOR: Words = &[
        "capacity factor", "load factor", " cf ", " p u ", " pu ", "kapazitatsfaktor", "facteur de charge", "利用率",
    ];
    pub(super) const OTHER_PLANTS: Words = &[
        "pump", "storage", "speicher", "pompage", "batter", "stockage", "揚水", "蓄電", "nuclear",
        "fossil", "hydro", "biomass", "waste", "geothermal", "marine", " other ", "連系", "水力", "火力",
    ];
    /// Demand that is already net of wind and sun, and other near misses.
    pub(super) const NOT_DEMAND: Words = &[
        " net load", " net demand", "response", " shed", "eigenverbrauch", "自家消費", " last updat",
        " last modif",
    ];

    /// In the name of a column that says what each row measures.
    pub(crate) const FUEL: Words = &[
        "type", "fuel", "technolog", "source", "variable", "series", "categor", "energietrager", "filiere", "種別",
    ];
    /// In the name of a column of numbers that are names.
    pub(crate) const CODE: Words = &["id ", " code", " no ", " nr ", " number ", "zone", "region", "area", " bus ", "node", "meter"];

    pub(crate) const TOTAL: Words = &[
        "total", " sum ", "summe", "gesamt", "somme", "average", " avg ", " mean ", "mittel",
        "durchschnitt", "moyenne", " max", " min ", " minimum", "合計", "小計", "総計", "平均", "最大", "最小", " 計 ",
    ];
    /// In a note on how large a plant is.
    pub(crate) const SIZE: Words = &["capacit", "install", "nominal", " system size ", " rated ", "nameplate", "nennleistung", "容量"];
    /// Other things that have a rating.
    pub(crate) const NOT_A_PLANT: Words = &[" grid ", "connect", "transform", "invert", " export", " import", "anschluss"];
    pub(crate) const UNIT_NOTE: Words = &[" unit", "einheit", "単位", " in ", " en "];

    pub(crate) const TIME: Words = &[
        "time", " date", "date ", "datum", "zeit", " temps ", "horodat", " heure", " hour", "stunde",
        " day ", " tag ", " jour ", "period", "interval", "snapshot", " epoch", " utc ", " mtu ",
        " he ", " hr ", " sp ", "日時", "日付", "月日", "時刻", "時間", "コマ", " 時 ", " 日 ",
    ];
    /// Whole names of a column of time zones.
    pub(crate) const ZONE: Words = &["time zone", "timezone", "zone", "tz", "tz cd", "utc offset", "zeitzone", "fuseau horaire"];
    pub(crate) const LOCAL: Words = &[" local", "ortszeit", " lokal"];
    /// In a time that is about the file, and not about its values.
    pub(crate) const SIDE_NOTE: Words = &["updat", "publish", "creat", "modif", "download", "retriev", "更新"];
    pub(crate) const PERIOD: Words = &["period", "interval", "viertelstunde", " sp ", "コマ", "コード"];
    pub(crate) const END: Words = &[" end ", " ending ", " he ", " to ", " bis ", " ende ", " endzeit", " fin ", "終了"];
    pub(crate) const START: Words = &[" start", " begin", " from ", " von ", " debut ", "開始"];
    pub(crate) const YEAR: Words = &["year", "yr", "yyyy", "jahr", "annee", "年"];
    pub(crate) const MONTH: Words = &["month", "mo", "monat", "mois", "月"];
    pub(crate) const DAY: Words = &["day", "dy", "dd", "tag", "jour", "日"];
    pub(crate) const HOUR: Words = &["hour", "hr", "hh", "h", "stunde", "heure", "時"];
    pub(crate) const MINUTE: Words = &["minute", "min", "minuten", "minutes", "分"];

    /// The start of each month's name, without accents.
    pub(crate) const MONTH_NAMES: [Words; 12] = [
        &["jan"], &["feb", "fev"], &["mar", "mrz"], &["apr", "avr"], &["may", "mai"], &["jun", "juin"],
        &["jul", "juil"], &["aug", "aou"], &["sep"], &["oct", "okt"], &["nov"], &["dec", "dez"],
    ];
}
pub(crate) use lists::*;

#[cfg(test)]
mod tests {
    use super::*;

    fn measured(header: &str) -> Vec<&'static str> {
        ["demand", "solar", "wind"]
            .into_iter()
            .filter(|series| Phrase::new(header).measures(series))
            .collect()
    }

    #[test]
    fn quantities_are_recognised_in_four_languages() {
        for header in [
            "Actual Load",
            "ND",
            "TOTALDEMAND",
            "Stromverbrauch",
            "Consommation (MW)",
            "エリア需要",
        ] {
            assert_eq!(measured(header), ["demand"], "{header}");
        }
        for header in [
            "SolarPower",
            "PV_gen",
            "Photovoltaik",
            "Solaire",
            "太陽光 実績",
            "Solar capacity factor",
        ] {
            assert_eq!(measured(header), ["solar"], "{header}");
        }
        for header in ["wind_onshore", "Windenergie", "Éolien", "風力発電実績", "Wind load factor"]
        {
            assert_eq!(measured(header), ["wind"], "{header}");
        }
    }

    #[test]
    fn their_lookalikes_are_not() {
        let lookalikes = "Load forecast|Residuallast|Prévision de consommation|Solar curtailment|\
            風力出力制御量|Installierte Leistung Wind|WIND_CAPACITY|Wind speed|Solar radiation|\
            Pumped storage consumption|Wind - Actual Consumption|Wind and solar|Download|Net load";
        for header in lookalikes.split('|') {
            assert!(measured(header).is_empty(), "{header}");
        }
    }
}
