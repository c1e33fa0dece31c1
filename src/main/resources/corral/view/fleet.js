// Leaders, their hull and the followers, as they move.

/** A follower keeps its colour whoever else comes or goes. */
function colourOfId(id, opacity) {
  const hash = [...id].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0) * 37) % 97, 0);
  return followerColour(hash, 97, opacity);
}

const STRANDED = { label: "cut off", mark: "ring", colour: COLOURS.red };

class FleetFigure extends PlaneFigure {
  constructor(helm) {
    super("fleet");
    this.grip = new Grip(this, helm);
    this.playback = new Playback();
    this.leaders = [];
    /** Those last drawn, leaders first, each as { kind, id, state, place }. */
    this.agents = [];
    this.stranded = [];
    /** What holds for the bodies together; null in a run without. */
    this.swarm = null;
    this.readings = [];
    this.dimension = 0;
    this.steered = false;

    this.world = new WorldPicture();
    this.framing = new Framing();
    this.ranges = null;
  }

  /** Takes what is new of a run. A `fresh` run is another than before. */
  take(run, fresh, { readings, sizes }) {
    if (fresh)
      Object.assign(this, { playback: new Playback(), framing: new Framing(), zoom: null });
    if (fresh) this.grip.held = null;
    if (fresh || run.dimension !== this.dimension) this.offerAxes(Math.min(6, run.dimension));
    this.dimension = run.dimension;
    if (fresh || sizes !== this.swarm?.sizes) {
      this.world = new WorldPicture(sizes?.world, run.dimension);
    }
    this.leaders = run.leaders.map((leader) => ({ ...leader, ...run.bodies?.leaders[leader.id] }));
    this.stranded = run.stranded;
    this.readings = readings;
    this.swarm = run.bodies && {
      ...run.bodies,
      unsteered: run.bodies.unsteered.map(unsteeredBody),
      sizes,
      approaches: worstFirst(run.bodies.least, sizes),
      stuck: run.line.status === "stuck" && Boolean(sizes),
      // Bodies are played at their own pace, so the picture does not run ahead and wait.
      roundsASecond: 1 / (run.outline.settings?.roundSeconds ?? 0.1),
    };
    this.steered = data.steer && run.line.live;

    this.playback.add(run.scenes, fresh);
    const { frames } = this.playback;
    const unsteered = this.swarm?.unsteered ?? [];
    const followers = [...(frames.at(-1)?.followers.keys() ?? [])];
    this.short = shortener([...followers, ...[...this.leaders, ...unsteered].map(({ id }) => id)]);
    if (frames.length > 0) this.framing.begin([...frames[0].followers.values()]);
    if (!this.grip.held) this.reframe();
  }

  /** Followers without bodies may overshoot far, which would shrink the hull to a dot. */
  reframe() {
    const newest = this.playback.frames.at(-1);
    const followers = [...(newest?.followers.values() ?? [])];
    const robots = [...this.bodies(), ...this.leaders, ...(this.swarm?.unsteered ?? [])];
    const needed = [
      ...this.leaders.flatMap(({ state, goal }) => [state, goal]),
      newest?.target,
      ...(this.swarm ? [...followers, ...this.slots(), ...robots.map(({ pose }) => pose)] : []),
    ];
    if (this.framing.hold(needed.filter(Boolean), followers)) this.playback.forget();
    this.refit();
  }

  /** A state in words, with the digits that tell the leaders' places apart. */
  inWords(state) {
    const step = (axis) => span(extent(this.leaders.map((each) => each.state[axis]))) / 1000;
    return point(
      state.map((x, axis) => roundedTo(Number(x), step(axis))),
      this.dimension,
    );
  }

  moment() {
    const frame = this.playback.shown().at(-1);
    return frame ? `round ${count(Math.floor(frame.round))}` : "";
  }

  /** The bodies of the newest frame. */
  bodies() {
    return [...(this.playback.frames.at(-1)?.bodies?.values() ?? [])].filter(Boolean);
  }

  slots() {
    return this.bodies().map((body) => body.slot);
  }

  explain() {
    const { swarm } = this;
    const linked = [...this.bodies(), ...this.leaders].some((each) => each.range > 0);
    const steered = this.leaders.some(({ goal }) => goal);
    const entries = [
      ...(swarm
        ? bodyLegend({ linked, wired: swarm.edges.length > 0, stuck: swarm.stuck, steered })
        : [{ label: "follower", mark: "dot", colour: COLOURS.follower }]),
      ...robotLegend([...this.bodies(), ...this.leaders, ...(swarm?.unsteered ?? [])]),
      ...(this.stranded.length > 0 ? [STRANDED] : []),
      { label: "leader", mark: "diamond", colour: COLOURS.leader },
      ...(this.leaders.some((leader) => !leader.counts) ? [IDLE_LEADER] : []),
      { label: "leaders’ hull", mark: "area", colour: COLOURS.hull },
      { label: "leaders’ mean", mark: "sight", colour: COLOURS.ink },
      ...this.world.legend(this.axes()),
      ...approachLegend(this.breach()),
    ];
    this.setLegend(entries);
    this.relabel("zoom", swarm ? "Zoom to formation" : "Zoom to hull");
    this.control("links").parentElement.hidden = !swarm;
  }

  /** The run's worst approach, if that was too close. One that was safe is of no interest here. */
  breach() {
    return this.swarm?.approaches.find(({ breach }) => breach);
  }

  refit() {
    const core = this.swarm
      ? this.slots()
      : this.leaders.filter(({ counts }) => counts).map(({ state }) => state);
    const zoomed = this.control("zoom").checked && core.length > 0;
    const range = (axis) =>
      zoomed
        ? padded(extent(core.map((state) => state[axis])), 0.2)
        : padded(this.framing.range(axis), 0.1);
    const ranges = this.axes().map((axis) => (axis === BY_ROUND ? null : range(axis)));
    this.ranges = zoomed ? ranges : this.world.around(ranges, this.axes());
    this.explain();
    this.redraw();
  }

  /** By round the picture rolls past, so it cannot be zoomed. */
  zoomer() {
    return this.view?.byRound ? null : super.zoomer();
  }

  /** The agent that is being read may have moved. */
  redraw(size) {
    super.redraw(size);
    if (this.picked >= 0) this.pick(this.picked);
  }

  /** Plays on by so many seconds. */
  advance(seconds) {
    if (this.playback.advance(seconds, this.swarm?.roundsASecond)) this.redraw();
  }

  draw(context, width, height) {
    this.agents = [];
    if (!this.ranges || this.dimension === 0) return;
    const frames = this.playback.shown();
    const now = frames.at(-1) ?? { round: 0, followers: new Map() };
    const start = frames[0]?.round ?? 0;
    const rounds = [start, start + 1.08 * Math.max(10, now.round - start)];
    const ranges = this.zoom ?? [this.ranges[0] ?? rounds, this.ranges[1]];
    this.shownAxes = this.axes();
    this.round = now.round;
    this.view = drawView(context, this.shownAxes, ranges, width, height, Boolean(this.swarm));
    this.world.draw(context, this.view, this.shownAxes);
    const spot = (kind, id, state) => ({
      kind,
      id,
      state,
      place: this.place(state),
      body: now.bodies?.get(id) ?? this.swarm?.leaders[id],
    });
    // A round's leaders can come after its followers, so the last frame has the newest.
    const listed = this.playback.caughtUp ? this.leaders : (now.leaders ?? this.leaders);
    const leaders = listed.map((each) => ({
      ...each,
      ...this.swarm?.leaders[each.id],
      ...spot("leader", each.id, each.state),
    }));
    const followers = [...now.followers].map(([id, state]) => spot("follower", id, state));
    const unsteered = (this.swarm?.unsteered ?? []).map((body) => ({
      ...spot("robot", body.id, body.state),
      body,
    }));
    this.agents = [...leaders, ...followers, ...unsteered];
    this.drawHull(
      context,
      leaders.filter((leader) => leader.counts).map((leader) => leader.place),
    );
    const trailOf = (id) =>
      frames
        .filter((frame) => frame.followers.has(id))
        .map((frame) => this.place(frame.followers.get(id), frame.round));
    if (this.swarm && !this.view.byRound) {
      const scale = scaleOf(this.view, this.shownAxes, this.swarm.sizes, followers.length);
      this.drawSwarm(context, scale, now, followers, leaders, trailOf);
      this.drawLeaders(context, leaders, scale);
      drawApproach(context, this.view, scale, this.breach());
    } else {
      // A follower that hears only one leader comes to rest on it, and so is drawn over it.
      this.drawLeaders(context, leaders);
      this.drawFollowers(context, followers, trailOf);
    }
    if (now.target) drawMark(context, "sight", this.place(now.target), 12, COLOURS.ink);
    this.drawStranded(
      context,
      followers.filter(({ id }) => this.stranded.includes(id)),
    );
    const { held } = this.grip;
    if (held) drawMark(context, "ring", this.place(held.state), 6, COLOURS.leader);
  }

  place(state, round = this.round) {
    const {
      view,
      shownAxes: [across, up],
    } = this;
    const pixels = [view.toX(view.byRound ? round : state[across]), view.toY(state[up])];
    return pixels.map((pixel) => clamp(pixel, -FAR_PIXELS, FAR_PIXELS));
  }

  drawStranded(context, followers) {
    drawRings(
      context,
      followers.map(({ place }) => place),
      [13, 13],
      STRANDED.colour,
      2,
    );
    const centre = middle(this.view.box[0]);
    for (const {
      id,
      place: [x, y],
    } of followers.slice(0, 8)) {
      const style = { colour: STRANDED.colour, weight: 700, align: x < centre ? "left" : "right" };
      drawText(context, this.short(id), x + (x < centre ? 17 : -17), y, style);
    }
  }

  drawFollowers(context, followers, trailOf) {
    const crowded = followers.length > 40;
    const opacity = clamp(2 / Math.sqrt(followers.length), 0.14, 0.6);
    for (const { id } of followers) {
      const style = { colour: colourOfId(id, opacity), width: crowded ? 0.8 : 1.3 };
      drawLine(context, trailOf(id), style);
    }
    for (const each of followers)
      drawMark(context, "dot", each.place, crowded ? 3.2 : 4.5, colourOfId(each.id, 1));
  }

  drawSwarm(context, scale, now, followers, leaders, trailOf) {
    for (const { id } of followers.length <= MOST_TRAILS ? followers : []) {
      drawLine(context, trailOf(id), { colour: BODY_COLOURS.trail });
    }
    const bodies = followers.map(({ id, state }) => ({ ...now.bodies?.get(id), id, state }));
    const named = new Map([...bodies, ...leaders].map((each) => [each.id, each]));
    drawBodies(context, scale, {
      bodies,
      leaders,
      edges: this.swarm.edges
        .map((ends) => ends.map((id) => named.get(id)))
        .filter((ends) => ends.every(Boolean)),
      sizes: this.swarm.sizes,
      nearest: this.readings.find((reading) => reading.round >= now.round)?.nearest,
      stuck: this.swarm.stuck && this.playback.caughtUp,
      links: this.control("links").checked,
    });
    drawRobots(context, [...bodies, ...leaders, ...this.swarm.unsteered], scale, this.short);
  }

  /** A name stands on the side away from the other leaders, where the picture is emptiest. */
  drawLeaders(context, leaders, scale) {
    const centre = [0, 1].map((side) => middle(extent(leaders.map(({ place }) => place[side]))));
    for (const {
      id,
      counts,
      place: [x, y],
    } of leaders) {
      const colour = counts ? COLOURS.leader : IDLE_LEADER.colour;
      drawMark(
        context,
        "diamond",
        [x, y],
        diamondSize(leaders.length > 40 ? 4 : 7.5, scale),
        colour,
      );
      if (leaders.length > 24) continue;
      const angle = this.view.byRound ? 0 : Math.atan2(y - centre[1], x - centre[0]);
      // A long name beside its leader would leave the picture.
      const beside = id.length <= 4;
      const [dx, dy] = beside ? [Math.cos(angle), Math.sin(angle)] : [0, angle > 0 ? 1 : -1];
      const align = Math.abs(dx) < 0.4 ? "center" : dx > 0 ? "left" : "right";
      drawText(context, this.short(id), x + 13 * dx, y + 17 * dy, { size: 11, align });
    }
  }

  /** By round, the hull is an interval, which is drawn across the picture. */
  drawHull(context, places) {
    if (places.length === 0) return;
    const hull = convexHull(
      this.view.byRound ? places.flatMap(([, y]) => this.view.box[0].map((x) => [x, y])) : places,
    );
    drawShape(context, hull, COLOURS.hull);
    drawLine(context, [...hull, hull[0]], { colour: COLOURS.leader, width: 1.2 });
  }

  spots() {
    return this.agents.map((agent) => ({ place: agent.place, read: () => this.readOut(agent) }));
  }

  readOut({ kind, id, state, counts, body }) {
    return [
      id,
      point(this.grip.held?.id === id ? this.grip.held.state : state, this.dimension),
      body?.goal && `goal ${point(body.goal, this.dimension)}`,
      counts === false && "does not count",
      kind === "follower" && this.stranded.includes(id) && STRANDED.label,
      ...robotInWords(body, this.dimension),
    ].filter(Boolean);
  }

  /** The leader in hand wins, and then any leader over the followers, which may all be on top of it. */
  spotAt(pointer) {
    const { agents, grip } = this;
    if (grip.held) return agents.findIndex(({ id }) => id === grip.held.id);
    const leaders = agents.filter(({ kind }) => kind === "leader");
    const leader = nearest(
      leaders.map(({ place }) => place),
      pointer,
    );
    return leader >= 0 ? leader : super.spotAt(pointer);
  }

  press(event) {
    return this.grip.press(event, this.agents[this.picked]) || super.press(event);
  }
}
