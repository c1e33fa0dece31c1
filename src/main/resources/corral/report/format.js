// Numbers as people read them. JSON has no infinity or NaN, so those arrive as strings.

const MISSING = "–";

const WITH_COMMAS = new Intl.NumberFormat("en-US");

const count = (number) => (number == null ? MISSING : WITH_COMMAS.format(number));

const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

const superscript = (integer) =>
  String(integer).replace(/./g, (digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]));

const powerOfTen = (exponent) => ({ 0: "1", 1: "10" })[exponent] ?? `10${superscript(exponent)}`;

/** A number to so many significant digits, with a power of ten if it is very small or large. */
function decimal(number, digits = 4) {
  if (!Number.isFinite(number)) return number == null ? MISSING : String(number);
  const rounded = Number(number.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 10 ** Math.max(6, digits))) {
    return String(rounded).replace("-", "−");
  }
  const [mantissa, exponent] = rounded.toExponential().split("e");
  const factor = mantissa === "1" ? "" : `${mantissa.replace("-", "−")}×`;
  return factor + powerOfTen(Number(exponent));
}

/** Ten digits, and for a large value as many more as a double has: its last ones tell it apart. */
const digitsOf = (value) => Math.min(15, 10 + Math.floor(Math.log10(Math.max(1, Math.abs(value)))));

/** A state, of which the page may hold only the first coordinates. */
function point(state, dimension, digits) {
  const shown = state.map((value) => decimal(value, digits ?? digitsOf(value))).join(", ");
  return dimension === 1 ? shown : `(${shown}${dimension > state.length ? ", …" : ""})`;
}

function duration(seconds) {
  if (seconds == null) return MISSING;
  return seconds < 1 ? `${decimal(seconds * 1000, 3)} ms` : `${decimal(seconds, 3)} s`;
}

function dataSize(bytes) {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${decimal(bytes / 1000 ** power, 3)} ${units[power]}`;
}

/** A norm or a spectral radius, with enough places to tell it from 1. */
function rate(figure) {
  if (!Number.isFinite(figure) || figure >= 1000) return decimal(figure);
  const nines = figure < 1 ? Math.floor(-Math.log10(1 - figure)) : 0;
  return figure.toFixed(nines < 10 ? Math.max(4, nines + 2) : 4);
}

/** A text without its middle, if it is long. */
function shortened(id, most = 11) {
  const letters = [...id];
  const head = Math.floor(0.4 * most);
  const kept = [...letters.slice(0, head), "…", ...letters.slice(head + 1 - most)];
  return letters.length > most ? kept.join("") : id;
}

/**
 * A function that shortens each of some ids, and never makes two alike. It keeps the part where an
 * id differs from the one that is most like it.
 */
function shortener(ids, most = 11) {
  const all = [...new Set(ids)].sort().map((id) => [...id]);
  const shared = (id, other = []) => [...id, null].findIndex((letter, at) => letter !== other[at]);
  const cut = (id, at, room) => {
    if (id.length <= room) return id.join("");
    const differs = Math.max(shared(id, all[at - 1]), shared(id, all[at + 1]));
    const end = clamp(differs + 4, room - 1, id.length);
    const start = end - room + 1;
    return (start > 0 ? "…" : "") + id.slice(start, end).join("") + (end < id.length ? "…" : "");
  };
  for (let room = most; ; room += 3) {
    const names = new Map(all.map((id, at) => [id.join(""), cut(id, at, room)]));
    if (new Set(names.values()).size === all.length) return (id) => names.get(id) ?? id;
  }
}

/** What people call the figures that only some runs have. A plug-in's keep their own names. */
const FURTHER_NAMES = {
  roundsToTolerance: "Rounds to tolerance",
  messagesToTolerance: "Messages to tolerance",
  rmsError: "RMS error",
  peakError: "Peak error",
  leastSeparation: "Least separation",
  leastLeaderDistance: "Least distance to a leader",
  leastClearance: "Least clearance",
  outsideHull: "Furthest outside the hull",
  peakSpeed: "Peak speed",
  peakAcceleration: "Peak acceleration",
};

const furtherName = (column) => FURTHER_NAMES[column] ?? column.replace(/^figures\./, "");

const furtherValue = (value) =>
  Number.isSafeInteger(value) && value >= 0 ? count(value) : decimal(value, 6);

/** The size of a scenario, in words. One whose links follow positions may have no edges. */
const networkSize = ({ followers, leaders, edges, dimension }) =>
  counted(followers, "follower") +
  (edges > 0
    ? `, ${counted(leaders, "leader")} and ${counted(edges, "edge")}`
    : ` and ${counted(leaders, "leader")}`) +
  `, in ${counted(dimension, "dimension")}`;

/** The remark that a figure shows only some of its things; empty if it shows them all. */
const sampleOf = (shown, all, things) =>
  shown < all ? `${count(shown)} of ${count(all)} ${things}` : "";
