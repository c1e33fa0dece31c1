// As much of a canvas's context as the figures use, which makes an SVG picture in place of pixels.

const SVG = "http://www.w3.org/2000/svg";

/** What save() keeps. Transforms and clips are groups, and `group` is the innermost. */
const SVG_STATE = [
  "fillStyle",
  "strokeStyle",
  "lineWidth",
  "lineJoin",
  "globalAlpha",
  "font",
  "textAlign",
  "dash",
  "group",
];

const hundredths = (...numbers) => numbers.map((each) => Math.round(each * 100) / 100).join(" ");

class SvgContext {
  constructor(width, height) {
    this.root = document.createElementNS(SVG, "svg");
    this.root.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.root.setAttribute("width", width);
    this.root.setAttribute("height", height);
    this.root.setAttribute("font-family", FONT_FAMILY);
    Object.assign(this, { group: this.root, saved: [], path: [], clips: 0, dash: [] });
    Object.assign(this, { globalAlpha: 1, lineWidth: 1, lineJoin: "miter" });
  }

  add(tag, attributes, parent = this.group) {
    const made = document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    parent.append(made);
    return made;
  }

  /** A colour and its opacity apart, since not every editor reads them as one. */
  paint(kind, colour) {
    scratch.fillStyle = colour;
    const [red, green, blue, alpha = 1] = scratch.fillStyle.match(/[\d.]+/g) ?? [];
    const solid = scratch.fillStyle.startsWith("#");
    const opacity = this.globalAlpha * (solid ? 1 : alpha);
    return {
      [kind]: solid ? scratch.fillStyle : `rgb(${red},${green},${blue})`,
      ...(opacity < 1 && { [`${kind}-opacity`]: hundredths(opacity) }),
    };
  }

  save() {
    this.saved.push(Object.fromEntries(SVG_STATE.map((key) => [key, this[key]])));
  }

  restore() {
    Object.assign(this, this.saved.pop());
  }

  translate(x, y) {
    this.group = this.add("g", { transform: `translate(${hundredths(x, y)})` });
  }

  rotate(angle) {
    this.group = this.add("g", { transform: `rotate(${hundredths((angle * 180) / Math.PI)})` });
  }

  setLineDash(dash) {
    this.dash = dash;
  }

  beginPath() {
    this.path = [];
  }

  moveTo(x, y) {
    if (Number.isFinite(x + y)) this.path.push(`M${hundredths(x, y)}`);
  }

  lineTo(x, y) {
    if (this.path.length === 0) this.moveTo(x, y);
    else if (Number.isFinite(x + y)) this.path.push(`L${hundredths(x, y)}`);
  }

  closePath() {
    if (this.path.length > 0) this.path.push("Z");
  }

  /** Always whole, and upright. */
  ellipse(x, y, across, up) {
    if (!Number.isFinite(x + y)) return;
    const half = (to) => `A${hundredths(across, up, 0, 1, 1, to, y)}`;
    this.path.push(`M${hundredths(x + across, y)}`, half(x - across), half(x + across));
  }

  arc(x, y, radius) {
    this.ellipse(x, y, radius, radius);
  }

  rect(x, y, width, height) {
    const [across, down] = [hundredths(width), hundredths(height)];
    this.path.push(`M${hundredths(x, y)}h${across}v${down}h${-across}Z`);
  }

  fill() {
    if (this.path.length === 0) return;
    this.add("path", { d: this.path.join(""), ...this.paint("fill", this.fillStyle) });
  }

  stroke() {
    if (this.path.length === 0) return;
    this.add("path", {
      d: this.path.join(""),
      fill: "none",
      ...this.paint("stroke", this.strokeStyle),
      "stroke-width": hundredths(this.lineWidth),
      "stroke-linejoin": this.lineJoin,
      ...(this.dash.length > 0 && { "stroke-dasharray": hundredths(...this.dash) }),
    });
  }

  fillRect(x, y, width, height) {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  clip() {
    const id = `clip${this.clips++}`;
    this.add("path", { d: this.path.join("") }, this.add("clipPath", { id }));
    this.group = this.add("g", { "clip-path": `url(#${id})` });
  }

  fillText(text, x, y) {
    const [weight, size] = this.font.split(" ");
    const made = this.add("text", {
      x: hundredths(x),
      y: hundredths(y),
      "font-size": size,
      "font-weight": weight,
      "text-anchor": { left: "start", center: "middle", right: "end" }[this.textAlign],
      ...this.paint("fill", this.fillStyle),
    });
    // XML cannot hold control characters, or half a surrogate pair.
    made.textContent = text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
  }

  toString() {
    return new XMLSerializer().serializeToString(this.root);
  }
}
