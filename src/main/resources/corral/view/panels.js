// The view's words: the lists, and a run's heading and headline figures.

/** What each list was last filled from. One that is filled anew loses focus and selected text. */
const filledFrom = new Map();

function isNew(list, items) {
  const [source, before] = [JSON.stringify(items), filledFrom.get(list)];
  filledFrom.set(list, source);
  return source !== before;
}

function fill(list, items, make) {
  if (isNew(list, items)) list.replaceChildren(...items.map(make));
}

function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

const progressOf = ({ live, unsafe, last }) =>
  [
    live && "live",
    unsafe && "has been unsafe",
    last && `round ${count(last.round)}`,
    last && `error ${decimal(last.error, 2)}`,
  ]
    .filter(Boolean)
    .join(" · ");

function showScenarios({ scenarios, forgotten }, shownId, progress) {
  const list = byId("scenarios");
  // A link outlives the news about it, so that a click on a busy scenario is not lost.
  fill(
    list,
    scenarios.map((line) => line.id),
    (id) => {
      const link = element(
        "a",
        "",
        element("b", "", id),
        element("span", ""),
        element("small", ""),
      );
      link.href = `#${encodeURIComponent(id)}`;
      return element("li", "", link);
    },
  );
  scenarios.forEach((line, at) => {
    const link = list.children[at].firstChild;
    link.ariaCurrent = String(line.id === shownId);
    Object.assign(link.children[1], {
      className: `status ${line.status}`,
      textContent: line.status,
    });
    link.children[2].textContent = progressOf(line);
  });
  const dropped = forgotten > 0 ? `${counted(forgotten, "older one")} left out.` : "";
  setText("listed", progress || (scenarios.length === 0 ? "None yet." : dropped));
}

/** Says under each list that scrolls how many of its items are out of sight. */
function countHidden() {
  for (const note of document.querySelectorAll(".unseen")) {
    const list = note.previousElementSibling;
    const { top, bottom } = list.getBoundingClientRect();
    const unseen = [...list.children]
      .map((item) => item.getBoundingClientRect())
      .filter((box) => box.bottom > bottom + 2 || box.top < top - 2);
    note.textContent = unseen.length > 0 ? `Scroll the list for ${count(unseen.length)} more.` : "";
    list.onscroll = countHidden;
  }
}

window.addEventListener("resize", countHidden);

/** The page without a run, which gives the command that sends one once the topics are read. */
function showNothing(scenario, progress) {
  const absence = scenario
    ? `Nothing is known of ${scenario}.`
    : "No scenario yet. Send one, and it appears here.";
  setText("absence", progress || absence);
  setText("command", data.command);
  byId("sending").hidden = Boolean(progress);
  byId("copy").onclick = () => {
    window.getSelection().selectAllChildren(byId("command"));
    navigator.clipboard.writeText(data.command).then(
      () => setText("copy", "Copied"),
      () => setText("copy", "Press Ctrl+C"),
    );
  };
}

const noticeInWords = ({ round, text }) => `Round ${count(round)}: ${text}`;

function showNotices(notices) {
  byId("noticed").hidden = notices.length === 0;
  fill(byId("notices"), notices, (notice) =>
    element("li", "", statusBadge(notice.kind), ` ${noticeInWords(notice)}`),
  );
}

/** What must not scroll away among the notices. */
function showAlerts({ unsafe, awaited }) {
  const more = awaited.length > 8 ? ` and ${count(awaited.length - 8)} more` : "";
  const names = awaited.slice(0, 8).join(", ") + more;
  setText("awaited", `Waiting for ${names} to report. Nothing moves until then.`);
  byId("awaited").hidden = awaited.length === 0;
  setText("unsafe", unsafe ? `Unsafe in round ${count(unsafe.round)}: ${unsafe.text}` : "");
  byId("unsafe").hidden = !unsafe;
}

function showRejections(rejections) {
  byId("unrejected").hidden = rejections.length > 0;
  fill(byId("rejections"), rejections, ({ position, scenario, reason, millis, times }) => {
    const place = `${position.topic}, partition ${position.partition}, offset ${position.offset}`;
    const time = new Date(millis).toLocaleString();
    const name = element("b", "", scenario ? `${scenario}: ` : "");
    const often = times > 1 ? `${count(times)} times, last at ` : "";
    return element("li", "", name, reason, element("small", "", `${often}${time} · ${place}`));
  });
}

function outlineOf({ outline, leaders, leaderCount, dimension, line }, followers) {
  const { settings, received, expected } = outline;
  if (line.status === "incomplete") {
    return settings
      ? `${count(received)} of ${count(expected)} agents have come.`
      : `${counted(received, "agent")} and no header so far.`;
  }
  if (line.held && !line.live && !settings) return "It has no run. One that starts is held.";
  const idle = leaders.filter((leader) => !leader.counts).length;
  const size = [
    followers > 0 && counted(followers, "follower"),
    leaderCount > 0 && counted(leaderCount - idle, "leader"),
  ]
    .filter(Boolean)
    .join(" and ");
  return [
    size && `${size}, in ${counted(dimension, "dimension")}.`,
    idle > 0 && `${counted(idle, "more leader")} ${idle === 1 ? "feeds" : "feed"} nobody.`,
    settings && `Protocol ${settings.protocol.method}.`,
    settings && settings.weights.method !== "auto" && `Weights by ${settings.weights.method}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** `held` has what the page has gathered of the run. */
function showHeading(run, held, fleet) {
  const { last, id, status } = run.line;
  const step = held.iterations.at(-1);
  setText("name", id);
  fill(byId("status"), [status], (each) => statusBadge(each));
  setText("outline", outlineOf(run, held.followers));
  setText("reason", run.reason);
  byId("reason").hidden = !run.reason;
  if (isNew(byId("remarks"), run.remarks)) listSentences(byId("remarks"), run.remarks);
  const bound = step?.lowerBound == null ? "" : `, lower bound ${rate(step.lowerBound)}`;
  const figures = [
    ["Round", last ? count(last.round) : MISSING, `of run ${shortened(run.run)}`],
    ["Error", decimal(last?.error, 3), run.bodies ? "from a slot" : "of the furthest follower"],
    ...approachHeadlines(fleet.swarm?.approaches ?? []),
    held.readings.at(-1)?.outsideHull != null &&
      outsideHullHeadline(run.bodies.furthestOutsideHull),
    ["Leaders’ mean", held.target ? fleet.inWords(held.target) : MISSING, "as the job has it"],
    step && [
      "Weight iteration",
      count(step.iteration),
      step.upperBound == null
        ? `residual ${decimal(step.largest, 3)}`
        : `norm ${rate(step.upperBound)}${bound}`,
    ],
  ];
  if (isNew(byId("headlines"), figures)) showHeadlines(figures.filter(Boolean));
}

function describeFleet(fleet, run, held) {
  const remarks = [
    run.line.status === "held" && "The bodies are held.",
    run.dimension > 2 && `A projection of ${count(run.dimension)} dimensions.`,
    run.leaderCount === 0 &&
      run.line.last &&
      "The job’s output does not say where the leaders are.",
    run.bodies && held.ids.length ** 2 > MOST_LINKS && LINKS_REMARK,
  ];
  fleet.describe(
    remarks.filter(Boolean).join(" "),
    sampleOf(held.ids.length, held.ids.length && held.followers, "followers"),
    sampleOf(run.leaders.length, run.leaderCount, "leaders"),
  );
  const readOnly = run.line.live ? "Read-only: start the view with --steer to move leaders." : "";
  const steering =
    "Drag a leader, or pick one with the arrow keys and move it with Shift and those.";
  fleet.setHint(`${fleet.steered ? steering : readOnly} ${PLANE_HINT}`.trim());
}
