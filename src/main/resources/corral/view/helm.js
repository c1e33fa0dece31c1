// The controls that move a leader, change the formation, fail a follower and remove a robot.

const STEER_MILLIS = 80;

const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

class Helm {
  constructor() {
    this.root = byId("helm");
    this.failing = byId("failing").elements;
    this.removing = byId("removing").elements;
    this.moving = byId("moving").elements;
    this.run = null;
    this.outcome = new Outcome("sent", ({ id, fail }) =>
      fail && this.wasThere && !this.followers.includes(id) ? `${id} has failed.` : "",
    );
    /** The newest move that has not been sent, and whether one is on its way. */
    this.unsent = null;
    this.sending = false;
    byId("failing").onsubmit = (event) => {
      event.preventDefault();
      this.fail();
    };
    byId("removing").onsubmit = (event) => {
      event.preventDefault();
      const id = this.removing.robot.value;
      const question = `Is ${id} off the floor? The others will drive through the place where it stood.`;
      this.ask(question, `Remove ${id}`, { id, remove: true });
    };
    byId("moving").onsubmit = (event) => {
      event.preventDefault();
      this.moveAsTyped();
    };
    byId("forming").onsubmit = (event) => {
      event.preventDefault();
      const { shape, spacing } = event.target.elements;
      const formation = {
        shape: shape.value || undefined,
        spacing: spacing.value ? spacing.valueAsNumber : undefined,
      };
      if (shape.value || spacing.value) this.send({ formation });
    };
    this.moving.leader.onchange = () => this.suggestState();
    byId("unasked").onclick = () => this.ask("");
  }

  /** Takes the run on show, and its followers' ids. `bodies` has what is known of theirs, by id. */
  take(run, followers, bodies, fresh) {
    const { leaders } = run;
    Object.assign(this, { run, followers, bodies });
    if (fresh) this.outcome.replace();
    if (fresh) this.ask("");
    fill(byId("followers"), followers, (id) => new Option("", id));
    fill(
      this.moving.leader,
      leaders.map(({ id }) => id),
      (id) => new Option(id, id),
    );
    byId("moving").hidden = leaders.length === 0;
    byId("forming").hidden = !run.bodies;
    this.suggestState();
    const unsteered = run.bodies?.unsteered.map(({ id }) => id) ?? [];
    const removable = [...new Set([...unsteered, ...run.awaited])];
    byId("removing").hidden = removable.length === 0;
    fill(this.removing.robot, removable, (id) => new Option(id, id));
  }

  suggestState() {
    const leader = this.run.leaders.find(({ id }) => id === this.moving.leader.value);
    this.moving.state.placeholder = (leader?.goal ?? leader?.state)?.join(", ") ?? "";
  }

  pickFollower(id) {
    this.failing.follower.value = id;
  }

  /** Spaces round an id are a slip, unless a follower's id has them. */
  fail() {
    const typed = this.failing.follower.value;
    this.failing.follower.value = "";
    const id = this.followers.includes(typed) ? typed : typed.trim();
    const body = this.bodies?.get(id);
    // A body that is not among those on show may be a robot's.
    const real = body ? body.status : this.run.bodies && this.followers.length < this.run.followers;
    if (!real) return this.send({ id, fail: true });
    const question = `Fail the robot ${id}? It is steered no more, and stands in the way until it is removed.`;
    this.ask(question, `Fail ${id}`, { id, fail: true });
  }

  /** Asks on the page before a request is sent. The browser's own dialog would block Hold. */
  ask(question, action = "", request = null) {
    byId("asking").hidden = !question;
    setText("question", question);
    setText("confirm", action);
    byId("confirm").onclick = () => this.send(request);
    if (question) byId("unasked").focus();
  }

  moveAsTyped() {
    const state = this.moving.state.value
      .replaceAll("−", "-")
      .split(/[\s,;()[\]]+/)
      .filter(Boolean)
      .map(Number);
    if (state.length === 0 || !state.every(Number.isFinite)) {
      this.outcome.replace("Not sent: give numbers with commas between, as in 7.5, 3");
    } else {
      this.move(this.moving.leader.value, state);
    }
  }

  /** Sends moves one at a time. Those that come meanwhile give way to the newest. */
  async move(id, state) {
    this.unsent = { id, state };
    if (this.sending) return;
    this.sending = true;
    while (this.unsent) {
      const request = this.unsent;
      this.unsent = null;
      await Promise.all([this.send(request), pause(STEER_MILLIS)]);
    }
    this.sending = false;
  }

  send(request) {
    this.ask("");
    this.wasThere = this.followers.includes(request.id);
    return this.outcome.send(this.run.line.id, request);
  }
}
