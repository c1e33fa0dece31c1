// A figure of states in the plane of two coordinates, or of one by round, which can be zoomed.

const PLANE_HINT = "Pinch or press + to zoom, and drag to pan; double-click or 0 undoes it.";

class PlaneFigure extends Figure {
  constructor(id) {
    super(id);
    /** The plotArea last drawn. */
    this.view = null;
    /** The ranges that the reader has zoomed to; null for the figure's own. */
    this.zoom = null;
    this.root.querySelector("header").onchange = ({ target }) => {
      if (target.name !== "links") this.zoom = null;
      this.refit();
    };
    this.canvas.ondblclick = () => this.zoomTo(null);
    this.panByDragging();
  }

  panByDragging() {
    let pan = null;
    this.canvas.addEventListener("pointerdown", ({ pointerType, offsetX, offsetY }) => {
      const zoomer = this.zoom && pointerType !== "touch" && this.zoomer();
      pan = zoomer && ((to) => zoomer(1, [offsetX, offsetY], to));
    });
    this.canvas.addEventListener("pointermove", ({ buttons, offsetX, offsetY }) => {
      if (pan && buttons === 1 && !this.grip?.held) pan([offsetX, offsetY]);
    });
  }

  offerAxes(coordinates) {
    const options = () =>
      Array.from({ length: coordinates }, (_, axis) => new Option(coordinateName(axis), axis));
    const [across, up] = [this.control("across"), this.control("up")];
    across.replaceChildren(new Option("round", BY_ROUND), ...options());
    up.replaceChildren(...options());
    across.value = coordinates === 1 ? BY_ROUND : 0;
    up.value = coordinates === 1 ? 0 : 1;
    across.parentElement.hidden = up.parentElement.hidden = coordinates < 2;
  }

  axes() {
    return ["across", "up"].map((name) => Number(this.control(name).value));
  }

  /** A picture to scale is cut to its shape. The axes take about 55 pixels each way. */
  savedHeight(width) {
    if (!this.view?.toScale) return super.savedHeight();
    const [across, up] = (this.zoom ?? this.ranges).map(span);
    return Math.round(clamp(55 + ((width - 55) * up) / across, 300, 760));
  }

  zoomTo(ranges) {
    this.zoom = ranges;
    this.redraw();
  }

  zoomer() {
    const { view } = this;
    if (!view) return null;
    if (!this.zoom) this.widest = span(view.xs);
    return (factor, from, to) => {
      const ranges = [0, 1].map((side) => zoomedRange(view, side, factor, from, to));
      const share = span(ranges[0]) / this.widest;
      if (share > 1e-6) this.zoomTo(share < 1 ? ranges : null);
    };
  }

  /** Zooms round the agent that is being read, if one is. */
  press(event) {
    const factor = ZOOM_KEYS[event.key];
    const zoomer = factor && this.zoomer();
    if (!zoomer) return super.press(event);
    const centre = this.view.box.map(middle);
    if (factor === Infinity) this.zoomTo(null);
    else zoomer(1 / factor, this.spots()[this.picked]?.place ?? centre, centre);
    this.pick(this.picked);
    return true;
  }
}
