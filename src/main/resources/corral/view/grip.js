// Moves the fleet's leaders by pointer or by keys, and picks its followers.

/** What Shift and an arrow key move a leader by, in pixels. */
const NUDGES = { ArrowLeft: [-16, 0], ArrowRight: [16, 0], ArrowUp: [0, -16], ArrowDown: [0, 16] };

class Grip {
  constructor(fleet, helm) {
    Object.assign(this, { fleet, helm });
    /** The leader in hand, as { id, state }. */
    this.held = null;
    const { canvas } = fleet;
    canvas.addEventListener("pointerdown", (event) => this.grab(event));
    canvas.addEventListener("pointermove", (event) => this.glide([event.offsetX, event.offsetY]));
    canvas.addEventListener("keyup", ({ key }) => key === "Shift" && this.release());
    canvas.addEventListener("blur", () => this.release());
    canvas.onlostpointercapture = () => this.release();
    // Only a finger on a leader is kept from scrolling the page.
    canvas.addEventListener("touchstart", (event) => this.held && event.preventDefault(), {
      passive: false,
    });
  }

  /** The agent under the pointer, if the fleet can be steered. */
  agentAt(pointer) {
    return this.fleet.steered ? this.fleet.agents[this.fleet.spotAt(pointer)] : undefined;
  }

  grab(event) {
    // A second finger zooms.
    if (!event.isPrimary) return this.release();
    const agent = event.button === 0 && this.agentAt([event.offsetX, event.offsetY]);
    if (agent?.kind === "follower") this.helm.pickFollower(agent.id);
    if (agent?.kind !== "leader") return;
    this.held = { id: agent.id, state: agent.state, pointer: event.pointerId };
    this.fleet.canvas.setPointerCapture(event.pointerId);
  }

  glide(pointer) {
    const dragging = this.held?.pointer !== undefined;
    const kind = dragging ? "dragged" : this.agentAt(pointer)?.kind;
    this.fleet.canvas.style.cursor =
      { dragged: "grabbing", leader: "grab", follower: "pointer" }[kind] ?? "";
    if (dragging) this.moveTo(pointer);
  }

  /** Answers a key on an agent, and says whether it is one for steering. */
  press({ key, shiftKey }, agent) {
    if (!this.fleet.steered) return false;
    if (agent?.kind === "follower" && key === "Enter") {
      this.helm.pickFollower(agent.id);
      this.helm.failing.follower.focus();
      return true;
    }
    if (agent?.kind !== "leader" || !shiftKey || !(key in NUDGES)) return false;
    // The picture lags, so the move starts from the newest state.
    const { id, state, goal } =
      this.fleet.leaders.find((leader) => leader.id === agent.id) ?? agent;
    if (this.held?.id !== id) this.held = { id, state: goal ?? state };
    const nudge = NUDGES[key];
    this.moveTo(
      this.fleet
        .place(this.held.state)
        .map((pixel, side) => (nudge[side] ? pixel + nudge[side] : null)),
    );
    return true;
  }

  /** Moves the leader in hand to some pixels, of which a null leaves its coordinate alone. */
  moveTo(pixels) {
    const { box, xs, ys } = this.fleet.view;
    const state = [...this.held.state];
    this.fleet.axes().forEach((axis, side) => {
      if (axis === BY_ROUND || pixels[side] === null) return;
      const range = [xs, ys][side];
      const exact = mapping(box[side], range)(clamp(pixels[side], ...extent(box[side])));
      // No more decimal places than a pixel can tell apart.
      state[axis] = roundedTo(exact, span(range) / Math.abs(span(box[side])));
    });
    this.held.state = state;
    this.helm.move(this.held.id, state);
    this.fleet.redraw();
  }

  release() {
    if (!this.held) return;
    this.held = null;
    this.fleet.reframe();
  }
}
