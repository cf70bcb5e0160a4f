// Reads the core of an .ibs file into the dump form: header, components, models and test data.
//
// It is a reader and no validator: it refuses only what it cannot make sense of. The sections cited
// are those of IBIS 7.0.

"use strict";

class IbisError extends Error {}

function fail(message) {
  throw new IbisError(message);
}

// Entries

// §3.2 item 8: one letter scales a number, and what follows it is a unit.
const SCALE = { T: 12, G: 9, M: 6, k: 3, m: -3, u: -6, n: -9, p: -12, f: -15 };
const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[eE]([+-]?\d+))?(?:([A-Za-z]).*)?$/;

const words = (text) => text.split(/[ \t]+/).filter(Boolean);
const isNA = (word) => word.toUpperCase() === "NA";
const text = (entry) => entry;

function number(word) {
  if (isNA(word)) return null;
  const [, digits, exponent = 0, letter] = NUMBER.exec(word) ?? fail(`${word} is no number`);
  return Number(`${digits}e${Number(exponent) + (SCALE[letter] ?? 0)}`);
}

function rate(word) {
  if (isNA(word)) return null;
  const [dv, dt = fail(`${word} is no fraction`)] = word.split("/");
  return { dv: number(dv), dt: number(dt) };
}

// §3.2 item 1: the reserved words alone are not case sensitive.
const reserved = (...names) => (word) =>
  names.includes(word.toUpperCase()) ? word.toUpperCase() : word;

/** A reader of a line whose columns have these names and readers. The last may be absent. */
function columns(readers, least = Object.keys(readers).length) {
  const named = Object.entries(readers);
  return (line) => {
    const entries = words(line);
    if (entries.length < least || entries.length > named.length) fail("wrong number of columns");
    return Object.fromEntries(entries.map((word, at) => [named[at][0], named[at][1](word)]));
  };
}

const each = (names, reader) => Object.fromEntries(words(names).map((name) => [name, reader]));
const corners = columns(each("typ min max", number));
const tableRow = ((row) => (line) => Object.values(row(line)))(columns(each("x typ min max", number)));

// Keywords. Each says how to read its `argument`, `parameters` and `rows`, which `children` it has,
// and under which `key` it goes or, if it may repeat, in which `list`.

const TRIPLE = { argument: corners };
const TABLE = { rows: tableRow };
const PROSE = { prose: true };
const C_COMP = each(
  "c_comp c_comp_pullup c_comp_pulldown c_comp_power_clamp c_comp_gnd_clamp",
  corners,
);

const waveform = (list) => ({
  list,
  parameters: each(
    "r_fixture v_fixture v_fixture_min v_fixture_max c_fixture l_fixture r_dut l_dut c_dut",
    number,
  ),
  rows: tableRow,
  children: { composite_current: TABLE },
});

// What a [Model] and a [Submodel] both may have.
const BUFFER = {
  ...each("pulldown pullup gnd_clamp power_clamp", TABLE),
  ramp: {
    parameters: { ...each("dv_dt_r dv_dt_f", columns(each("typ min max", rate))), r_load: number },
  },
  rising_waveform: waveform("rising_waveforms"),
  falling_waveform: waveform("falling_waveforms"),
  initial_delay: { parameters: each("v_t i_t", corners) },
};

const SERIES = {
  ...each("r_series l_series rl_series c_series lc_series rc_series", TRIPLE),
  series_current: TABLE,
  series_mosfet: { list: "series_mosfets", parameters: { vds: number }, rows: tableRow },
};

const MODEL = {
  list: "models",
  parameters: {
    ...each("model_type polarity enable", text),
    ...each("vinl vinh vmeas cref rref vref rref_diff cref_diff", number),
    ...C_COMP,
  },
  children: {
    ...BUFFER,
    ...SERIES,
    ...each("on off", { children: SERIES }),
    ...each("isso_pd isso_pu", TABLE),
    ...each("temperature_range voltage_range pullup_reference pulldown_reference", TRIPLE),
    ...each("power_clamp_reference gnd_clamp_reference external_reference", TRIPLE),
    ...each("ttgnd ttpower rgnd rpower rac cac", TRIPLE),
    c_comp_corner: { parameters: C_COMP },
    model_spec: { parameters: { "*": corners } },
    receiver_thresholds: { parameters: { reference_supply: text, "*": number } },
    add_submodel: { key: "add_submodels", rows: columns(each("submodel_name mode", text)) },
    driver_schedule: {
      rows: columns({
        model_name: text,
        ...each("rise_on_dly rise_off_dly fall_on_dly fall_off_dly", number),
      }),
    },
  },
};

// §5 [Pin]: the headings give the order of the last three columns.
function pinRow(line, headings) {
  const parasitics = words(headings.toLowerCase()).slice(2).join(" ");
  const model_name = reserved("POWER", "GND", "NC", "CIRCUITCALL");
  return columns({ pin: text, signal_name: text, model_name, ...each(parasitics, number) }, 3)(line);
}

// §5 [Series Switch Groups]: a state runs to its slash, over any number of lines.
function switchStates(lines) {
  const states = words(lines.join(" ")).join(" ").split(/(?:^| )\/(?: |$)/).filter(Boolean);
  return states.map(words).map(([state, ...groups]) => ({ state, groups }));
}

const COMPONENT = {
  list: "components",
  parameters: each("si_location timing_location", text),
  children: {
    manufacturer: { argument: text },
    package: { parameters: each("r_pkg l_pkg c_pkg", corners) },
    pin: { key: "pins", rows: pinRow },
    pin_mapping: {
      rows: columns(
        {
          pin: text,
          ...each("pulldown_ref pullup_ref gnd_clamp_ref power_clamp_ref ext_ref", reserved("NC")),
        },
        3,
      ),
    },
    diff_pin: {
      key: "diff_pins",
      rows: columns(
        { ...each("pin inv_pin", text), ...each("vdiff tdelay_typ tdelay_min tdelay_max", number) },
        4,
      ),
    },
    series_pin_mapping: {
      rows: columns(each("pin pin_2 model_name function_table_group", text), 3),
    },
    series_switch_groups: { lines: switchStates },
  },
};

function selectorRow(line) {
  const [, model_name, description] = /^(\S+)\s+(.+)$/.exec(line) ?? fail("no description");
  return { model_name, description };
}

const GOLDEN = "rising_waveform_near falling_waveform_near rising_waveform_far falling_waveform_far";

// §4: these may stand anywhere, and do not end the keyword before them.
const HEADER = {
  ...each("ibis_ver file_name file_rev date", { argument: text }),
  ...each("source notes disclaimer copyright", PROSE),
};

const FILE = {
  children: {
    ...HEADER,
    component: COMPONENT,
    model_selector: { list: "model_selectors", rows: selectorRow, rowsKey: "models" },
    model: MODEL,
    submodel: {
      list: "submodels",
      parameters: { submodel_type: text },
      children: {
        ...BUFFER,
        ...each("gnd_pulse_table power_pulse_table", TABLE),
        submodel_spec: { parameters: each("v_trigger_r v_trigger_f off_delay", corners) },
      },
    },
    test_data: {
      list: "test_data",
      parameters: each("test_data_type driver_model driver_model_inv test_load", text),
      children: each(`${GOLDEN} ${GOLDEN.replace(/\w+/g, "diff_$&")}`, TABLE),
    },
    test_load: {
      list: "test_loads",
      parameters: {
        ...each("test_load_type receiver_model receiver_model_inv", text),
        ...each("v_term1 v_term2", corners),
        "*": number,
      },
    },
  },
};

// Reading

const keyOf = (name) =>
  name.toLowerCase().replace(/\+$/, "_plus").replace(/-$/, "_minus").replace(/[ /-]/g, "_");
const own = (table, key) => (table && Object.hasOwn(table, key) ? table[key] : undefined);

/** The keywords up to [End], each with its argument and lines, and the [Comment Char] arguments. */
function sections(content) {
  const found = [];
  const commentChars = [];
  let comment = "|";
  for (const [index, whole] of content.split(/\r?\n/).entries()) {
    // §4 [Comment Char]: the new character may be the one that is in effect.
    const chosen = /^\[comment[ _]char\]\s*(\S_char)/i.exec(whole);
    if (chosen) {
      comment = chosen[1][0];
      commentChars.push(chosen[1]);
      continue;
    }
    const [line] = whole.split(comment, 1);
    const [, name, argument] = /^\[([^\]]*)\](.*)$/.exec(line) ?? [];
    if (name === undefined) {
      if (line.trim()) found.at(-1)?.lines.push(line.trim());
    } else if (keyOf(name) === "end") {
      return { found, commentChars };
    } else {
      found.push({ name, argument: argument.trim(), lines: [], line: index + 1 });
    }
  }
  return fail("the file has no [End]");
}

function valueOf(form, { argument, lines }) {
  if (form.prose) return [argument, ...lines].filter(Boolean).join("\n");
  if (form.argument) return form.argument(argument);
  if (form.lines) return form.lines(lines);
  if (form.rows && !form.list) return lines.map((line) => form.rows(line, argument));
  const value = argument ? { name: argument } : {};
  for (const line of lines) {
    const [, name, rest] = /^([^\s=]*)\s*=?\s*(.*)$/.exec(line);
    const read = own(form.parameters, keyOf(name)) ?? own(form.parameters, "*");
    if (read) value[keyOf(name)] = read(rest);
    else if (form.rows) (value[form.rowsKey ?? "rows"] ??= []).push(form.rows(line));
    else fail(`${name} is no sub-parameter`);
  }
  return value;
}

/** The values of a file's content. Throws an `IbisError`, with the `line` of the keyword at fault. */
function read(content) {
  const { found, commentChars } = sections(content);
  const dump = { schema_version: 1, kind: "ibs" };
  if (commentChars.length) dump.comment_chars = commentChars;
  const open = [{ form: FILE, value: dump }];
  for (const section of found) {
    try {
      const key = keyOf(section.name);
      const depth = open.findLastIndex(({ form }) => own(form.children, key));
      if (depth < 0) fail("it is no keyword of the core, or is out of place");
      const { form: parent, value: holder } = open[depth];
      const form = parent.children[key];
      const value = valueOf(form, section);
      if (form.list) (holder[form.list] ??= []).push(value);
      else holder[form.key ?? key] = value;
      if (!own(HEADER, key)) open.splice(depth + 1, Infinity, { form, value });
    } catch (error) {
      error.message = `[${section.name}]: ${error.message}`;
      error.line = section.line;
      throw error;
    }
  }
  return dump;
}

module.exports = { IbisError, read };
