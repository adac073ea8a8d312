// The reader's options, with what the files offer to choose from.

import { actionMenu, capital, find, make, menu, refill } from "./dom.js";

const UNITS = ["W", "kW", "MW", "GW", "Wh", "kWh", "MWh", "GWh", "%", "/kWh", "/MWh"];
const SUM = "\n";
/** @type {Record<string, string>} Where a field's own name would say too little. */
const LABELS = {
  start: "first day",
  end: "last day",
  fill_hours: "fill gaps up to (h)",
  step_hours: "length of a row (h)",
  labels: "times mark a step's",
  decimal: "decimal mark",
};

export class OptionsForm {
  /**
   * @param {State} state
   * @param {() => void} onChange
   */
  constructor(state, onChange) {
    this.state = state;
    this.onChange = onChange;
    this.root = find("options", HTMLElement);
    this.shape = "";
  }

  /**
   * Only if there is something new to offer, so that nothing is lost while it is typed.
   * @param {string[]} series The names of those that are looked for, beside demand.
   */
  render(series) {
    const { schema, files, understanding } = this.state;
    const shape = JSON.stringify([series, files, understanding?.choices]);
    if (shape === this.shape) return;
    this.shape = shape;
    const keys = new Map(understanding?.choices.flatMap((file) => file.keys));
    const plain = schema.options.filter((field) => !field.isList && field.name !== "demand");
    const zones = ["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => new Option(zone));
    refill(this.root, [
      ...(keys.size > 0
        ? [
            group(
              "Rows",
              [...keys].map(([key, values]) => this.rows(key, values)),
            ),
          ]
        : []),
      ...["demand", ...series].map((name) => group(capital(name), this.series(name))),
      group("Time zone, if a file states none", [
        this.zone(""),
        ...(files.length > 1 ? files.map((file) => this.zone(file.name)) : []),
      ]),
      group(
        "More",
        plain.map((field) => this.plain(field)),
      ),
      make("datalist", { id: "zones" }, ...zones),
    ]);
  }

  /** Has it rendered anew next time, after the options were changed from outside. */
  forget() {
    this.shape = "";
  }

  /**
   * Marks the controls that a fault asks for, and puts them first.
   * @param {HTMLElement[]} controls
   */
  highlight(controls) {
    for (const label of [...this.root.querySelectorAll("label")].reverse()) {
      const isAsked = controls.some((control) => label.contains(control));
      const group = label.closest("fieldset");
      label.classList.toggle("asked", isAsked);
      // Moving it would take the keyboard's focus from it.
      if (!isAsked || !group || group.contains(document.activeElement)) continue;
      group.querySelector("legend")?.after(label);
      this.root.prepend(group);
    }
  }

  /**
   * @param {string} flag An option of the command line.
   * @param {string} rest What follows it in a message, which may name a series, as in " wind=".
   */
  controlFor(flag, rest) {
    const labels = [...this.root.querySelectorAll("label")].filter((label) =>
      label.matches(`[data-flags~="${flag}"]`),
    );
    const named = labels.find((label) =>
      rest.replace('"', "").startsWith(` ${label.dataset.owner}=`),
    );
    return (named ?? labels[0])?.control;
  }

  /**
   * A source keeps its column, unit and rating, unless its new name is that of another column.
   * @param {string} from
   * @param {string} to
   */
  rename(from, to) {
    const { options, understanding } = this.state;
    const found = understanding?.series.find((series) => series.name === from);
    const isAColumn = this.columns().some(([column]) =>
      column.toLowerCase().includes(to.toLowerCase()),
    );
    if (!found || isAColumn) return;
    const chosen = { sources: found.columns.join("+"), units: "", ratings: "" };
    for (const [list, fallback] of Object.entries(chosen)) {
      const value = this.entry(list, from).value || fallback;
      const others = (options[list] ?? []).filter(
        (/** @type {string} */ each) => !each.startsWith(`${from}=`) && !each.startsWith(`${to}=`),
      );
      options[list] = value ? [...others, `${to}=${value}`] : others;
    }
  }

  /**
   * In a list of KEY=VALUE, the value of one key. With no key, the entry that has none.
   * @param {string} list
   * @param {string} key
   */
  entry(list, key) {
    const start = key ? `${key}=` : "";
    /** @param {string} setting */
    const isOwn = (setting) => (key ? setting.startsWith(start) : !setting.includes("="));
    /** @returns {string[]} */
    const all = () => this.state.options[list] ?? [];
    return {
      value: all().find(isOwn)?.slice(start.length) ?? "",
      /** @param {string} value */
      set: (value) => {
        const others = all().filter((setting) => !isOwn(setting));
        this.state.options[list] = value ? [...others, start + value] : others;
        this.onChange();
      },
    };
  }

  /** @param {string} name */
  series(name) {
    const isDemand = name === "demand";
    const column = isDemand ? this.single("demand") : this.entry("sources", name);
    const unit = this.entry("units", name);
    const rating = this.entry("ratings", name);
    const columns = this.columns();
    /** @type {[string, string][]} */
    const units = UNITS.map((each) => [each, each]);

    // A sum is written COLUMN+COLUMN. The second menu adds one more to what is chosen in the first.
    const more = actionMenu("Nothing more", columns, (index) => {
      const sum = `${chosen.value}+${columns[index][0]}`;
      chosen.add(new Option(sum, sum, false, true));
      more.value = "";
      column.set(sum);
    });
    const chosen = menu([["", "Found by its name"], ...columns], column.value ?? "", (value) => {
      more.disabled = value === "";
      column.set(value);
    });
    more.disabled = chosen.value === "";
    const rows = [
      row(name, "column", isDemand ? "--demand" : "--source", chosen),
      row(name, "plus column", "", more),
      row(name, "unit", "--unit", menu([["", "As the file says"], ...units], unit.value, unit.set)),
    ];
    return isDemand
      ? rows
      : [...rows, row(name, "plant's rating", "--rating", input(rating, "as in 4kW or 12GW"))];
  }

  /** @returns {[string, string][]} A name that several files share, as FILE:COLUMN too. */
  columns() {
    const { files, understanding } = this.state;
    const byFile = understanding?.choices.map((file) => file.columns) ?? [];
    const names = [...new Set(byFile.flat())];
    return names
      .flatMap((name) => {
        const owners = files.filter((_, index) => byFile[index]?.includes(name));
        return [name, ...(owners.length > 1 ? owners.map((file) => `${file.name}:${name}`) : [])];
      })
      .map((choice) => [choice, choice]);
  }

  /**
   * For a column that tells apart rows of the same time, such as a region.
   * @param {string} key
   * @param {string[]} values
   */
  rows(key, values) {
    const { options } = this.state;
    const filter = this.entry("filters", key);
    /** @type {[string, string][]} */
    const choices = values.map((value) => [value, `Only ${value}`]);
    const select = menu(
      [["", "Not chosen"], [SUM, "Add them all up"], ...choices],
      options.sumOver?.includes(key) ? SUM : filter.value,
      (value) => {
        const others = (options.sumOver ?? []).filter((/** @type {string} */ each) => each !== key);
        options.sumOver = value === SUM ? [...others, key] : others;
        filter.set(value === SUM ? "" : value);
      },
    );
    return row("rows by", key, "--where --sum-over", select);
  }

  /** @param {string} file Empty for all. */
  zone(file) {
    const zone = input(this.entry("zones", file), file ? "" : "as in Europe/Berlin");
    zone.setAttribute("list", "zones");
    return row("zone of", file || "all files", "--zone", zone, file !== "");
  }

  /** @param {string} name */
  single(name) {
    return {
      value: this.state.options[name],
      /** @param {unknown} value */
      set: (value) => {
        this.state.options[name] = value === "" ? undefined : value;
        this.onChange();
      },
    };
  }

  /** @param {Field} field */
  plain(field) {
    const { value, set } = this.single(field.jsonName);
    /** @type {HTMLElement} */
    let control = input({ value, set }, /as in (\S+)\.$/.exec(field.help)?.[0].slice(0, -1) ?? "");
    if (field.kind === "choice") {
      /** @type {[string, string][]} */
      const choices = field.choices?.map((choice) => [choice.value, choice.word]) ?? [];
      control = menu([["", "As the file shows"], ...choices], value ?? "", set);
    } else if (field.kind === "switch") {
      const box = make("input", {
        type: "checkbox",
        checked: Boolean(value),
        onchange: () => set(box.checked),
      });
      control = box;
    } else if (field.kind === "number") {
      const number = input({ value, set: (text) => set(text && Number(text)) }, "");
      control = Object.assign(number, { type: "number", step: "any", min: "0" });
    }
    return Object.assign(row("", LABELS[field.name] ?? field.label, field.flag ?? "", control), {
      title: field.help,
    });
  }
}

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
function group(title, rows) {
  return make("fieldset", {}, make("legend", {}, title), ...rows);
}

/**
 * @param {string} owner
 * @param {string} label
 * @param {string} flags The options of the command line that it stands for.
 * @param {HTMLElement} control
 * @param {boolean} isName Whether the label is the user's, and so keeps its case.
 */
function row(owner, label, flags, control, isName = false) {
  const name = `${owner} ${label}`.trim();
  Object.assign(control, { id: `option ${name}`, ariaLabel: name });
  const element = make("label", {}, make("span", {}, isName ? label : capital(label)), control);
  Object.assign(element.dataset, { flags, owner });
  return element;
}

/**
 * @param {{value: string | undefined, set: (text: string) => void}} setting
 * @param {string} placeholder
 */
function input({ value = "", set }, placeholder) {
  const element = make("input", { type: "text", value, placeholder });
  element.addEventListener("change", () => set(element.value.trim()));
  return element;
}
