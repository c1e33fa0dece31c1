// Colours, text, lines and marks. They are drawn on a canvas's context, or on an SvgContext.
// The dark theme turns a canvas's colours round in page.css, so a saved figure is always light.

const COLOURS = {
  ink: "#1b2433",
  muted: "#5d6879",
  grid: "#edf0f4",
  follower: "#2160c4",
  leader: "#e08a00",
  hull: "#f5b83d38",
  teal: "#0d9488",
  red: "#d1432f",
  warning: "#7a4b00",
};

/** The legend's entry for a leader that feeds no follower, and so is outside the mean and hull. */
const IDLE_LEADER = { label: "leader that does not count", mark: "diamond", colour: "#a9b1bf" };

/** Colours that stay apart for colour-blind readers, after Okabe and Ito. */
const METHOD_COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#d55e00",
  "#cc79a7",
  "#56b4e9",
  "#1b2433",
  "#999933",
  "#882255",
];

const FONT_FAMILY = 'Arial, "Liberation Sans", Helvetica, sans-serif';
const font = (size, weight = 400) => `${weight} ${size}px ${FONT_FAMILY}`;

/** A context that is asked only for widths of text and names of colours. */
const scratch = element("canvas").getContext("2d");

function textWidth(text, size = 12, weight = 400) {
  scratch.font = font(size, weight);
  return scratch.measureText(text).width;
}

/** A colour for one of several followers, from teal through blue to purple. */
const followerColour = (index, all, opacity = 1) =>
  `hsl(${175 + (125 * (index + 0.5)) / all} 66% ${index % 2 ? 54 : 41}% / ${opacity})`;

/** Text whose middle is at the height y. */
function drawText(context, text, x, y, options = {}) {
  const { align = "center", colour = COLOURS.muted, size = 12, weight, turned = false } = options;
  context.save();
  Object.assign(context, { font: font(size, weight), fillStyle: colour, textAlign: align });
  if (turned) {
    context.translate(x, y);
    context.rotate(-Math.PI / 2);
  }
  context.fillText(text, turned ? 0 : x, (turned ? 0 : y) + 0.35 * size);
  context.restore();
}

function trace(context, points) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
}

function drawLine(context, points, { colour, width = 1, dash = [] }) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  context.setLineDash(dash);
  trace(context, points);
  context.stroke();
  context.setLineDash([]);
}

function drawShape(context, points, colour) {
  context.fillStyle = colour;
  trace(context, points);
  context.fill();
}

/** The marks that are a sign on a dot, with the angle of each stroke in half turns. */
const SIGNS = { plus: [0, 0.5], minus: [0], cross: [0.25, 0.75] };

function drawSign(context, sign, [x, y], radius, colour) {
  drawMark(context, "dot", [x, y], radius * 1.3, colour);
  for (const angle of SIGNS[sign].map((turn) => turn * Math.PI)) {
    const end = (reach) => [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    drawLine(context, [end(-0.75 * radius), end(0.75 * radius)], {
      colour: "#fff",
      width: radius / 3,
    });
  }
}

/** Draws a "dot", a "ring", a "diamond", a "wedge", a sign, or a "sight": a cross with an open centre. */
function drawMark(context, mark, [x, y], radius, colour) {
  if (mark in SIGNS) return drawSign(context, mark, [x, y], radius, colour);
  context.beginPath();
  if (mark === "diamond") {
    const reach = radius * 1.3;
    trace(context, [
      [x - reach, y],
      [x, y - reach],
      [x + reach, y],
      [x, y + reach],
    ]);
    context.closePath();
  } else if (mark === "wedge") {
    trace(context, [
      [x - radius, y - radius],
      [x + radius, y - radius],
      [x, y + radius],
    ]);
    context.closePath();
  } else if (mark === "sight") {
    for (const angle of [0, 0.5, 1, 1.5].map((turn) => turn * Math.PI)) {
      const [dx, dy] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      context.moveTo(x + 0.45 * dx, y + 0.45 * dy);
      context.lineTo(x + 1.2 * dx, y + 1.2 * dy);
    }
  } else {
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
  const hollow = mark === "ring" || mark === "sight";
  context.fillStyle = hollow ? "#fff" : colour;
  context.strokeStyle = hollow ? colour : "#fff";
  context.lineWidth = hollow ? Math.min(1.8, radius / 2.2) : 1;
  context.fill();
  context.stroke();
}

/** A legend's entry in a box 22 wide: its mark, an "area", or else its line. */
function drawKey(context, entry, [left, y]) {
  const across = (inset) => [left + inset, left + 22 - inset].map((x) => [x, y]);
  if (entry.mark === "area") drawLine(context, across(2), { colour: entry.colour, width: 12 });
  else if (entry.mark) drawMark(context, entry.mark, [left + 11, y], 4.8, entry.colour);
  else drawLine(context, across(0), { width: 2, ...entry });
}
