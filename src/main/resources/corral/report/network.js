// The network as nodes and arrows, as it is in the player's round. Pointing at an agent picks out
// its edges.

const ROOT_COLOUR = "#7c3aed";
const ABSENT_COLOUR = "#c5ccd8";

/** With more edges than this, those that carry nothing would hide the rest. */
const MOST_IDLE_EDGES = 600;

class NetworkFigure extends Figure {
  constructor(setup, { nodes, edges, flows }, rounds) {
    super("network");
    Object.assign(this, { nodes, edges, flows, rounds, frame: rounds.length - 1, places: [] });
    // A funnel is laid out by its tree alone.
    const shaping = edges.filter((_, edge) => !flows || flows[edge] === "DRAIN");
    const ends = shaping.map(({ from, to }) => [from, to]);
    this.byHops = layOut(nodes, ends);
    this.named = nodes.length <= 45;
    this.namesFit = this.named && nodes.every((node) => node.id.length <= 3);
    this.radius = this.namesFit ? 13 : clamp(60 / Math.sqrt(nodes.length), 3, 8);
    this.short = shortener(nodes.map((node) => node.id));
    this.sparse = edges.length <= MOST_IDLE_EDGES;
    this.control("placed").parentElement.hidden = setup.dimension === 1;
    this.control("unused").parentElement.hidden = !flows?.includes("UNUSED");
    this.control("unused").checked = this.sparse;
    this.explain(setup);
    this.changing = setup.changing;
    this.root.querySelector("header").onchange = () => this.redraw();
    this.setHint("Point at an agent, or use the arrow keys, to see its edges.");
  }

  show(frame) {
    if (frame === this.frame) return;
    this.frame = frame;
    this.redraw();
  }

  moment() {
    return this.changing ? `round ${count(this.rounds[this.frame])}` : "";
  }

  explain(setup) {
    const { nodes, edges, flows } = this;
    const scheduled = edges.some((edge) => edge.up !== null);
    const waiting = nodes.some((node) => !hasJoined(node, 0));
    const entries = [
      { label: "follower", mark: "dot", colour: COLOURS.follower },
      { label: "leader", mark: "diamond", colour: COLOURS.leader },
      flows && { label: "root", mark: "dot", colour: ROOT_COLOUR },
      ...["DRAIN", "TRICKLE", "UNUSED"].map((flow) => flows?.includes(flow) && EDGE_STYLES[flow]),
      waiting && { label: "yet to join", mark: "ring", colour: ABSENT_COLOUR },
      ...endLegend(nodes),
      scheduled && this.sparse && EDGE_STYLES.DOWN,
    ];
    this.setLegend(entries.filter(Boolean));
    const remarks = [
      flows
        ? `All mass drains into the root, ${nodes[0].id}, and trickles carry its state back out.`
        : "Arrows follow the information.",
      setup.changing && "This is the network in one round.",
      scheduled && !this.sparse && "Edges that are down are left out.",
    ];
    this.describe(
      remarks.filter(Boolean).join(" "),
      sampleOf(
        nodes.length,
        setup.followers + setup.leaders,
        `agents, the nearest to ${nodes[0].id}`,
      ),
    );
  }

  /** An edge's style in this frame, or null if it is not drawn. */
  styleOf(edge, index) {
    const [from, to] = [this.nodes[edge.from], this.nodes[edge.to]];
    const round = this.rounds[this.frame];
    if (!isPresent(from, round) || !isPresent(to, round)) return null;
    if (!isUp(edge, this.frame)) return this.sparse ? EDGE_STYLES.DOWN : null;
    if (from.leader) return EDGE_STYLES.FEED;
    const flow = this.flows?.[index] ?? "PLAIN";
    return flow === "UNUSED" && !this.control("unused").checked ? null : EDGE_STYLES[flow];
  }

  draw(context, width, height) {
    const { nodes, named, namesFit, radius } = this;
    const layout = this.control("placed").checked ? nodes.map((node) => node.state) : this.byHops;
    this.places = fitInto(layout, width, height, named && !namesFit ? 40 : radius * 1.5 + 8);
    this.drawEdges(context);
    // The first node, which is a funnel's root, lies on top.
    for (const index of [...nodes.keys()].reverse()) this.drawNode(context, index, width);
  }

  drawEdges(context) {
    const { nodes, edges, places, radius, picked: chosen } = this;
    const styles = edges.map((edge, index) => this.styleOf(edge, index));
    const carrying = edges.filter((_, index) => styles[index] && !styles[index].idle);
    const opacities = new Map([
      [EDGE_STYLES.PLAIN, Math.min(0.7, 0.8 * Math.sqrt(nodes.length / carrying.length))],
      [EDGE_STYLES.TRICKLE, clamp(100 / nodes.length, 0.3, 1)],
    ]);
    const arrow = ({ from, to }, style) =>
      drawArrow(context, places[from], places[to], radius, style);
    for (const style of Object.values(EDGE_STYLES)) {
      context.globalAlpha = (opacities.get(style) ?? 1) * (chosen < 0 ? 1 : 0.25);
      const width = this.named ? style.width : Math.min(style.width, 0.7 * style.width + 0.1);
      for (const edge of edges.filter((_, index) => styles[index] === style)) {
        arrow(edge, { ...style, width });
      }
    }
    context.globalAlpha = 1;
    for (const edge of carrying.filter(({ from, to }) => from === chosen || to === chosen)) {
      arrow(edge, { colour: edge.from === chosen ? COLOURS.red : COLOURS.teal, width: 1.8 });
    }
  }

  drawNode(context, index, width) {
    const node = this.nodes[index];
    const [x, y] = this.places[index];
    const round = this.rounds[this.frame];
    const present = isPresent(node, round);
    const root = this.flows !== null && index === 0;
    const radius = root ? Math.max(8, this.radius * 1.15) : this.radius;
    const shape = node.leader ? "diamond" : "dot";
    const size = node.leader ? radius * 1.1 : radius;
    const own = node.leader ? COLOURS.leader : COLOURS.follower;
    if (present) drawMark(context, shape, [x, y], size, root ? ROOT_COLOUR : own);
    else drawMark(context, shape, [x, y], size, ABSENT_COLOUR);
    if (!hasJoined(node, round)) drawMark(context, shape, [x, y], size * 0.8 - 0.5, "#fff");
    if (this.namesFit) {
      const ink = node.leader ? COLOURS.ink : "#fff";
      const style = { colour: present ? ink : COLOURS.muted, size: 10, weight: 700 };
      drawText(context, node.id, x, y + 0.5, style);
    } else if (this.named) {
      const colour = present ? COLOURS.ink : COLOURS.muted;
      const name = this.short(node.id);
      const half = textWidth(name) / 2;
      drawText(context, name, clamp(x, half, width - half), y + radius + 10, { colour });
    }
    const end = endOf(node, round);
    const aside = this.namesFit ? radius * 0.85 : 0;
    if (end)
      drawMark(context, end.mark, [x + aside, y - aside], Math.min(5, radius * 0.8), end.colour);
  }

  spots() {
    const read = (node) => [
      node.id,
      `hears ${count(node.inDegree)}, sends to ${count(node.outDegree)}`,
      ...lifeOf(node),
    ];
    return this.places.map((place, at) => ({ place, read: () => read(this.nodes[at]) }));
  }

  pick(index) {
    const before = this.picked;
    super.pick(index);
    if (this.picked !== before) this.redraw();
  }
}

/** Scales points to fill a canvas, stretching one direction by at most a half. */
function fitInto(points, width, height, margin) {
  const ranges = [0, 1].map((axis) => padded(extent(points.map((place) => place[axis])), 0));
  const fits = [width, height].map((room, axis) => (room - 2 * margin) / span(ranges[axis]));
  const [across, up] = fits.map((fit) => Math.min(fit, 1.5 * Math.min(...fits)));
  return points.map(([x, y]) => [
    width / 2 + (x - middle(ranges[0])) * across,
    height / 2 - (y - middle(ranges[1])) * up,
  ]);
}
