// The followers' paths into the leaders' hull: in the plane of two coordinates, or one by round.

const EDGE_IN_PATHS = "#8793a6";

/** Where the network changes, a path fades after so many frames, so that the edges show. */
const FRESH_FRAMES = 8;

class PathsFigure extends PlaneFigure {
  constructor(setup, trajectories, closeness, worst, status) {
    super("paths");
    this.setup = setup;
    this.dimension = setup.dimension;
    this.bodied = trajectories.bodies !== null;
    this.sizes = setup.bodies;
    this.world = new WorldPicture(setup.bodies?.world, setup.dimension);
    this.closeness = closeness?.points ?? [];
    this.worst = worst;
    this.stuck = status === "stuck";
    this.hasEdges = (setup.changing || this.bodied) && setup.dimension > 1;
    this.trajectories = trajectories;
    this.target = { id: "Target", states: trajectories.targets };
    this.frame = trajectories.rounds.length - 1;
    this.offerAxes(trajectories.targets[0].length);
    this.control("links").parentElement.hidden = !this.hasEdges;
    if (this.bodied) {
      this.relabel("zoom", "Zoom to formation");
      this.relabel("links", "Links");
    }
    this.setHint(`Point, or use the arrow keys, to read values. ${PLANE_HINT}`);
    this.refit();
  }

  /** Shows a frame; a fraction lies between two. */
  show(frame) {
    this.frame = frame;
    this.redraw();
  }

  moment() {
    return `round ${count(this.round)} of ${count(this.trajectories.rounds.at(-1))}`;
  }

  explain(setup) {
    const { followers, leaders, rounds, available, targets, edges, edgesAvailable } =
      this.trajectories;
    const linked = this.bodied && [...followers, ...leaders].some((track) => track.range > 0);
    const steered = leaders.some((track) => track.bodies.some((body) => body?.goal));
    const own = [
      { label: "start", mark: "ring", colour: COLOURS.follower },
      { label: "follower", mark: "dot", colour: COLOURS.follower },
    ];
    const edgeEntry = { label: "edge that is up", colour: EDGE_IN_PATHS, width: 1 };
    this.setLegend([
      ...(this.bodied
        ? bodyLegend({ linked, wired: edges.length > 0, stuck: this.stuck, steered })
        : own),
      { label: "leader", mark: "diamond", colour: COLOURS.leader },
      ...(leaders.some((track) => track.idle.length > 0) ? [IDLE_LEADER] : []),
      { label: "leaders’ hull", mark: "area", colour: COLOURS.hull },
      { label: "leaders’ mean", mark: "sight", colour: COLOURS.ink },
      ...this.world.legend(this.axes()),
      ...(this.hasEdges && !this.bodied ? [edgeEntry] : []),
      ...endLegend([...followers, ...leaders]),
      ...approachLegend(this.worst),
    ]);
    const remarks = [
      setup.dimension > 2 && `A projection of ${count(setup.dimension)} dimensions.`,
      leaders.some((track) => track.lifetime || track.idle.length > 0) &&
        "The hull is that of the leaders that count.",
      leaders.length < setup.leaders && "The hull is that of the leaders shown.",
      rounds.length === 1 && "No round has any states, so these are the starting ones.",
      linked && followers.length ** 2 > MOST_LINKS && LINKS_REMARK,
      !this.bodied &&
        targets[0].some((_, axis) => strays(this.trajectories, axis)) &&
        "Paths that overshoot far leave the picture.",
    ];
    this.describe(
      remarks.filter(Boolean).join(" "),
      sampleOf(followers.length, setup.followers, "followers"),
      sampleOf(leaders.length, setup.leaders, "leaders"),
      this.hasEdges &&
        sampleOf(edges.length, edgesAvailable, "edges that are ever up in the player"),
      sampleOf(rounds.length, available, "reported rounds"),
      sampleOf(targets[0].length, setup.dimension, "coordinates"),
    );
  }

  refit() {
    [this.across, this.up] = this.axes();
    const rangeOf = this.bodied ? swarmRange : coordinateRange;
    const zoomed = this.control("zoom").checked;
    const ranges = this.axes().map((axis) =>
      axis === BY_ROUND ? null : rangeOf(this.trajectories, axis, zoomed, this.sizes),
    );
    this.ranges = zoomed ? ranges : this.world.around(ranges, this.axes());
    this.explain(this.setup);
    this.redraw();
  }

  /** The rounds in view. They grow with the frame, so that a long run's first rounds can be seen. */
  roundsInView() {
    const { rounds } = this.trajectories;
    const [before, after] = [rounds[Math.floor(this.frame)], rounds[Math.ceil(this.frame)]];
    const now = before + (after - before) * (this.frame % 1);
    return [0, Math.min(Math.max(1, rounds.at(-1)), Math.max(10, 1.25 * now))];
  }

  /** Where a track is on the canvas in a frame. */
  place(track, frame = this.frame) {
    const whole = Math.floor(frame);
    if (whole < frame) {
      const [from, to] = [this.place(track, whole), this.place(track, whole + 1)];
      return from.map((start, axis) => start + (to[axis] - start) * (frame - whole));
    }
    const state = track.states[frame] ?? track.states[0];
    const x = this.view.byRound ? this.trajectories.rounds[frame] : state[this.across];
    const pixels = [this.view.toX(x), this.view.toY(state[this.up])];
    const excess = Math.max(1, Math.hypot(...pixels) / FAR_PIXELS);
    return pixels.map((pixel) => pixel / excess);
  }

  /** The round of the frame that is shown, or has just been. */
  get round() {
    return this.trajectories.rounds[Math.floor(this.frame)];
  }

  /** Whether a leader is there in a frame, and part of the mean. */
  counts(track, frame = Math.floor(this.frame)) {
    return isPresent(track, this.trajectories.rounds[frame]) && !track.idle.includes(frame);
  }

  /** A track's places up to a frame, in the frames in which its agent is there. */
  trail(track, until = this.frame) {
    const { rounds } = this.trajectories;
    const frames = Array.from({ length: Math.ceil(until) }, (_, frame) => frame);
    return [...frames, until]
      .filter((frame) => isPresent(track, rounds[Math.floor(frame)]))
      .map((frame) => this.place(track, frame));
  }

  /** The frame in which a track starts, and the one in which it is now or was last seen. */
  endsOf(track) {
    const { rounds } = this.trajectories;
    const gone = endOf(track, this.round) ? rounds.findIndex((round) => endOf(track, round)) : -1;
    const joined = rounds.findIndex((round) => hasJoined(track, round));
    const first = Math.max(0, joined - 1);
    return [first, gone < 0 ? this.frame : Math.max(first, gone - 1)];
  }

  /** Draws an agent where it is, or the sign of how it went where it was last. */
  drawAgent(context, track, mark, radius, colour) {
    if (!hasJoined(track, this.round)) return;
    const end = endOf(track, this.round);
    const place = this.place(track, this.endsOf(track)[1]);
    if (end) drawMark(context, end.mark, place, radius * 0.9, end.colour);
    else drawMark(context, mark, place, radius, colour);
  }

  drawEdges(context) {
    const { followers, leaders, edges } = this.trajectories;
    const places = [...followers, ...leaders].map(
      (track) => isPresent(track, this.round) && this.place(track),
    );
    const up = edges.filter(
      (edge) => places[edge.from] && places[edge.to] && isUp(edge, Math.floor(this.frame)),
    );
    context.globalAlpha = clamp(8 / Math.sqrt(up.length), 0.12, 0.8);
    for (const { from, to } of up) {
      drawLine(context, [places[from], places[to]], { colour: EDGE_IN_PATHS, width: 0.8 });
    }
    context.globalAlpha = 1;
  }

  draw(context, width, height) {
    const { followers, leaders } = this.trajectories;
    const ranges = this.zoom ?? [this.ranges[0] ?? this.roundsInView(), this.ranges[1]];
    this.view = drawView(context, [this.across, this.up], ranges, width, height, this.bodied);
    this.world.draw(context, this.view, this.axes());
    if (this.view.byRound) this.drawBand(context);
    else this.drawHull(context);
    const scale =
      this.bodied &&
      !this.view.byRound &&
      scaleOf(this.view, this.axes(), this.sizes, followers.length);
    if (scale) this.drawSwarm(context, scale);
    else this.drawFollowers(context);
    for (const track of leaders) {
      const colour = this.counts(track) ? COLOURS.leader : IDLE_LEADER.colour;
      this.drawAgent(
        context,
        track,
        "diamond",
        diamondSize(leaders.length > 40 ? 3.5 : 6, scale),
        colour,
      );
    }
    drawLine(context, this.trail(this.target), { colour: COLOURS.ink, width: 1.2, dash: [4, 4] });
    drawMark(context, "sight", this.place(this.target), 12, COLOURS.ink);
    if (scale && this.worst?.round <= this.round)
      drawApproach(context, this.view, scale, this.worst);
  }

  /** A track's agent in the frame on show, as drawBodies takes it; null if it is not there. */
  momentOf(track) {
    if (!isPresent(track, this.round)) return null;
    const whole = Math.floor(this.frame);
    const from = track.states[whole] ?? track.states[0];
    const to = track.states[whole + 1] ?? from;
    return {
      id: track.id,
      state: from.map((x, axis) => x + (to[axis] - x) * (this.frame - whole)),
      slot: track.slots?.[whole],
      heading: track.headings?.[whole],
      range: track.range,
      ...track.bodies[whole],
    };
  }

  drawSwarm(context, scale) {
    const { followers, leaders, edges, rounds } = this.trajectories;
    for (const track of followers) {
      if (followers.length <= MOST_TRAILS) {
        drawLine(context, this.trail(track), { colour: BODY_COLOURS.trail });
      }
      if (endOf(track, this.round)) this.drawAgent(context, track, "dot", 4);
    }
    const agents = [...followers, ...leaders].map((track) => this.momentOf(track));
    drawBodies(context, scale, {
      bodies: agents.slice(0, followers.length).filter(Boolean),
      leaders: agents.slice(followers.length).filter(Boolean),
      edges: edges
        .filter((edge) => agents[edge.from] && agents[edge.to])
        .filter((edge) => isUp(edge, Math.floor(this.frame)))
        .map((edge) => [agents[edge.from], agents[edge.to]]),
      sizes: this.sizes,
      nearest: this.closeness.find((each) => each.round >= this.round)?.nearest,
      stuck: this.stuck && this.round === rounds.at(-1),
      links: this.control("links").checked,
    });
  }

  drawFollowers(context) {
    const { followers } = this.trajectories;
    const fading = this.hasEdges && !this.view.byRound && this.control("links").checked;
    if (fading) this.drawEdges(context);
    const crowded = followers.length > 40;
    const colour = (index, opacity) => followerColour(index, followers.length, opacity);
    followers.forEach((track, index) => {
      if (!hasJoined(track, this.round)) return;
      const style = {
        colour: colour(index, clamp(2.8 / Math.sqrt(followers.length), 0.22, 0.8)),
        width: crowded ? 0.8 : 1.4,
      };
      const start = this.place(track, this.endsOf(track)[0]);
      const trail = [start, ...this.trail(track)];
      drawLine(context, trail, fading ? { colour: colour(index, 0.14), width: 0.8 } : style);
      if (fading && !endOf(track, this.round)) drawLine(context, trail.slice(-FRESH_FRAMES), style);
      drawMark(context, "ring", start, crowded ? 2 : 3.5, colour(index));
    });
    followers.forEach((track, index) =>
      this.drawAgent(context, track, "dot", crowded ? 3.2 : 5.5, colour(index)),
    );
  }

  /** The hull as it is now, and the ways that moving leaders have come. */
  drawHull(context) {
    const { leaders } = this.trajectories;
    const counting = leaders.filter((track) => this.counts(track));
    const hull = convexHull(counting.map((track) => this.place(track)));
    drawShape(context, hull, COLOURS.hull);
    drawLine(context, [...hull, ...hull.slice(0, 1)], { colour: COLOURS.leader, width: 1.2 });
    for (const track of leaders.filter((leader) => leader.states.length > 1)) {
      drawLine(context, this.trail(track), { colour: `${COLOURS.leader}99`, dash: [2, 3] });
    }
  }

  /** The hull in one coordinate is an interval, which sweeps a band over the rounds. */
  drawBand(context) {
    const { leaders, rounds } = this.trajectories;
    const slices = rounds
      .map((_, frame) =>
        leaders
          .filter((track) => this.counts(track, frame))
          .map((track) => this.place(track, frame)),
      )
      .filter((places) => places.length > 0);
    const edge = (pick) =>
      slices.map((places) => [places[0][0], pick(...places.map(([, y]) => y))]);
    drawShape(context, [...edge(Math.min), ...edge(Math.max).reverse()], COLOURS.hull);
    for (const track of leaders) {
      drawLine(context, this.trail(track, rounds.length - 1), { colour: `${COLOURS.leader}66` });
    }
  }

  /** Every agent where it is now, and then where it started. */
  spots() {
    if (!this.view) return [];
    const { followers, leaders } = this.trajectories;
    const tracks = [this.target, ...leaders, ...followers].filter((track) =>
      hasJoined(track, this.round),
    );
    return (this.bodied ? [1] : [1, 0]).flatMap((end) =>
      tracks.map((track) => {
        const frame = Math.round(this.endsOf(track)[end]);
        return { place: this.place(track, frame), read: () => this.readOut(track, frame) };
      }),
    );
  }

  readOut(track, frame) {
    const state = track.states[frame] ?? track.states[0];
    // Bodies are packed to about five digits.
    const where = point(state, this.dimension, track.slots && 4);
    const idle = track.idle?.includes(frame) ? ["does not count"] : [];
    return [
      track.id,
      `${where} in round ${count(this.trajectories.rounds[frame])}`,
      ...idle,
      ...lifeOf(track),
    ];
  }
}
