// A card that holds a canvas, with its legend and caption. It is read by pointer or by keys, fits
// itself to the window and to paper, and saves itself.

/** The plot on paper, whose shape page.css repeats. */
const PRINTED = { width: 680, height: 360, density: 3 };

/** A canvas's context, blank and at a size. A canvas that is resized takes new memory. */
function cleared(canvas, width, height, density) {
  const size = { width: Math.round(width * density), height: Math.round(height * density) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const context = canvas.getContext("2d");
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  return context;
}

function legendKey(entry) {
  const key = element("canvas", "key");
  drawKey(cleared(key, 22, 14, 3), entry, [0, 7]);
  return key;
}

/** The index of the place that is nearest to (x, y); -1 if none is within reach. */
function nearest(places, [x, y], reach = 14) {
  let [best, least] = [-1, reach];
  places.forEach((place, at) => {
    const distance = Math.hypot(place[0] - x, place[1] - y);
    if (distance < least) [best, least] = [at, distance];
  });
  return best;
}

/** What each key multiplies a figure's range by. */
const ZOOM_KEYS = { "+": 0.5, "=": 0.5, "-": 2, 0: Infinity };

/** Two fingers zoom a figure, and one is left to scroll the page. A trackpad's pinch is a wheel. */
function zoomByPinching(figure) {
  const { canvas } = figure;
  const fingers = ({ touches: [one, other] }) => {
    const { left, top } = canvas.getBoundingClientRect();
    return {
      gap: Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY),
      centre: [(one.clientX + other.clientX) / 2 - left, (one.clientY + other.clientY) / 2 - top],
    };
  };
  let [zoomer, start] = [null, null];
  const listen = (type, listener) => canvas.addEventListener(type, listener, { passive: false });
  listen("touchstart", (event) => {
    zoomer = event.targetTouches.length === 2 && figure.zoomer();
    if (!zoomer) return;
    start = fingers(event);
    event.preventDefault();
  });
  listen("touchmove", (event) => {
    if (!zoomer || event.touches.length !== 2) return;
    const now = fingers(event);
    zoomer(now.gap / start.gap, start.centre, now.centre);
    figure.pick(-1);
  });
  listen("wheel", (event) => {
    const zoom = event.ctrlKey && figure.zoomer();
    if (!zoom) return;
    const pointer = [event.offsetX, event.offsetY];
    zoom(2 ** clamp(-event.deltaY / 70, -0.5, 0.5), pointer, pointer);
    event.preventDefault();
  });
}

/**
 * A kind of figure has draw(context, width, height), and spots(): the things in it that can be read,
 * each as { place, read() }, which gives the lines of its tooltip.
 */
class Figure {
  constructor(id) {
    this.root = byId(id);
    this.plot = this.root.querySelector(".plot");
    this.canvas = Object.assign(element("canvas"), { tabIndex: 0, role: "application" });
    this.ring = Object.assign(element("div", "ring"), { hidden: true });
    this.legend = element("ul", "legend");
    this.caption = element("figcaption", "");
    this.hint = element("p", "hint");
    this.entries = [];
    /** The index of the spot that is being read, or -1. */
    this.picked = -1;
    /** How many spots the keys up and down pass. */
    this.leap = 10;
    this.plot.append(this.canvas, this.ring);
    this.root.append(this.legend, this.caption, this.hint);
    this.setTitle(this.title());
    this.setHint("Point at it, or use the arrow keys, to read values.");
    this.offerSaving();
    this.listen();
  }

  offerSaving() {
    const button = (format) =>
      Object.assign(element("button", "", `Save ${format.toUpperCase()}`), {
        name: format,
        onclick: () => saveFigure(this, format),
      });
    const buttons = element("span", "saving", ...Object.keys(PICTURES).map(button));
    this.root.querySelector("header").append(buttons);
  }

  listen() {
    const point = (event) => this.pick(this.spotAt([event.offsetX, event.offsetY]));
    this.canvas.addEventListener("pointermove", point);
    this.canvas.addEventListener("pointerdown", point);
    this.canvas.onpointerleave = (event) => event.pointerType !== "touch" && this.pick(-1);
    this.canvas.onblur = () => this.pick(-1);
    this.canvas.onkeydown = (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event)) {
        event.preventDefault();
      }
    };
    zoomByPinching(this);
    new ResizeObserver(() => this.redraw()).observe(this.plot);
    window.addEventListener("beforeprint", () => this.redraw(PRINTED));
    window.addEventListener("afterprint", () => this.redraw());
  }

  redraw(size) {
    const { clientWidth, clientHeight } = this.plot;
    const onScreen = { width: clientWidth, height: clientHeight, density: devicePixelRatio };
    const { width, height, density } = size ?? (matchMedia("print").matches ? PRINTED : onScreen);
    if (clientWidth === 0) return;
    const context = cleared(this.canvas, width, height, density);
    context.save();
    this.draw(context, width, height);
    context.restore();
  }

  /** Null, or a function of (factor, from, to) that zooms the picture as it now is: see zoomedRange. */
  zoomer() {
    return null;
  }

  /** The index of the spot under the pointer, or -1. */
  spotAt(pointer) {
    return nearest(
      this.spots().map((spot) => spot.place),
      pointer,
    );
  }

  /** Reads out the spot with an index, or none for -1. */
  pick(index) {
    const spot = index < 0 ? undefined : this.spots()[index];
    this.picked = spot ? index : -1;
    this.ring.hidden = !spot;
    if (!spot) return showTooltip(null);
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const [x, y] = [clamp(spot.place[0], 0, width), clamp(spot.place[1], 0, height)];
    Object.assign(this.ring.style, { left: `${x}px`, top: `${y}px` });
    showTooltip(spot.read(), left + x, top + y);
  }

  /** Answers a key, and says whether it is one of the figure's. */
  press({ key }) {
    const { picked, leap } = this;
    const last = this.spots().length - 1;
    const moves = {
      ArrowRight: 1,
      ArrowLeft: -1,
      ArrowDown: leap,
      ArrowUp: -leap,
      Home: -Infinity,
      End: Infinity,
    };
    if (key === "Escape") this.pick(-1);
    if (!(key in moves)) return false;
    this.pick(picked < 0 && key !== "End" ? 0 : clamp(picked + moves[key], 0, last));
    return true;
  }

  control(name) {
    return this.root.querySelector(`[name=${name}]`);
  }

  /** Changes the words beside a checkbox. */
  relabel(name, text) {
    this.control(name).nextElementSibling.textContent = text;
  }

  title() {
    return this.root.querySelector("h2").textContent;
  }

  setTitle(title) {
    this.root.querySelector("h2").textContent = title;
    this.canvas.ariaLabel = `${title}. The arrow keys read its values.`;
  }

  /** The moment that is on show, for a figure that has several. */
  moment() {
    return "";
  }

  /** How tall a saved plot of some width is. */
  savedHeight() {
    return clamp(this.plot.clientHeight, 380, 620);
  }

  /** What is held in this figure beyond the page's settings, by key. */
  held() {
    return {};
  }

  setLegend(entries) {
    if (JSON.stringify(entries) === JSON.stringify(this.entries)) return;
    this.entries = entries;
    const item = (entry) => element("li", "", legendKey(entry), entry.label);
    this.legend.replaceChildren(...entries.map(item));
  }

  /** Sets the caption, and says which samples the figure shows; empty ones are left out. */
  describe(text, ...samples) {
    const taken = samples.filter(Boolean);
    const sampled = taken.length > 0 ? ` Sampled: ${taken.join(", ")}.` : "";
    if (this.caption.textContent === text + sampled) return;
    this.caption.replaceChildren(text, element("span", "sampled", sampled));
  }

  /** How to work the figure, which is neither printed nor saved. */
  setHint(text) {
    if (this.hint.textContent !== text) this.hint.textContent = text;
  }
}
