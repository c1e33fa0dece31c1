// Keeps the page up to date with the server's board, and sends it what the user steers.

const POLL_MILLIS = 150;
const RETRY_MILLIS = 500;

/** What the page has of the run on show. The first five give the cursor of its next request. */
const nothingHeld = (scenario) => ({
  scenario,
  serial: "",
  round: -1,
  iteration: -1,
  sizes: null,
  readings: [],
  iterations: [],
  ids: [],
  followers: 0,
  target: null,
});

let held = nothingHeld("");
let version = "";

/** The orders that the last request asked after. */
let asked = "";

/** Whether the page has shown a run. */
let pictured = false;

const holdBar = new HoldBar();
const helm = new Helm();
const outcomes = [holdBar.outcome, helm.outcome];
const fleet = new FleetFigure(helm);
const errorChart = new RollingChart("error");
const separationChart = new RollingChart("separation");
const outsideChart = new RollingChart("outside");
const residualChart = new RollingChart("residuals");

function gather(run) {
  held.sizes ??= run.sizes;
  for (const reading of run.readings) Object.assign(reading, run.closeness[reading.round]);
  held.readings = [...held.readings, ...run.readings].slice(-KEPT_READINGS);
  held.iterations = [...held.iterations, ...run.iterations].slice(-KEPT_ITERATIONS);
  held.round = held.readings.at(-1)?.sequence ?? -1;
  held.iteration = held.iterations.at(-1)?.sequence ?? -1;
  if (held.round < 0 || held.followers === 0) held.followers = run.followers;
  for (const { frame } of run.scenes) {
    held.target = frame.target;
    if (frame.ids.length > 0) held.ids = frame.ids;
    if (frame.followers > 0) held.followers = frame.followers;
  }
}

function showRun(run) {
  pictured = true;
  const fresh = run.serial !== held.serial;
  if (fresh) {
    held = { ...nothingHeld(held.scenario), serial: run.serial };
    data.setup.id = held.scenario;
  }
  data.setup.held = run.outline.held;
  gather(run);
  byId("figures").hidden = run.dimension === 0 && held.iterations.length === 0;
  fleet.take(run, fresh, held);
  showHeading(run, held, fleet);
  describeFleet(fleet, run, held);
  helm.root.hidden = !fleet.steered;
  helm.take(run, held.ids, fleet.playback.frames.at(-1)?.bodies, fresh);
  if (fresh || run.readings.length > 0) {
    showReadings(errorChart, held.readings);
    showClosest(separationChart, held.readings, held.sizes, fleet.swarm?.approaches[0]);
    showOutside(outsideChart, held.readings);
  }
  if (fresh || run.iterations.length > 0) showSteps(residualChart, held.iterations);
}

/** While there is trouble, the picture is an old one, and only Hold can be pressed. */
function showTrouble(text) {
  setText("trouble", text && pictured ? `${text} This is the last that was heard.` : text);
  byId("trouble").hidden = !text;
  helm.root.inert = byId("resume").disabled = Boolean(text);
}

function showNews(news) {
  const reading = news.percentRead < 100;
  const progress = `Reading what the topics hold: ${news.percentRead}%.`;
  // A server that has just started knows the runs that move before it knows those that rest.
  const unknown = reading && !news.run;
  showTrouble(news.trouble || (unknown && held.serial ? progress : ""));
  if (!reading || news.scenarios.length > 0) {
    showScenarios(news, held.scenario, reading && `${progress} Runs at rest may be missing.`);
    showRejections(news.rejections);
  }
  if (!unknown || !held.serial) {
    byId("run").hidden = !news.run;
    byId("nothing").hidden = Boolean(news.run);
    holdBar.show(news.run);
    showAlerts(news.run ?? { awaited: [] });
    showNotices(news.run?.notices ?? []);
    if (news.run) showRun(news.run);
    else showNothing(held.scenario, reading && progress);
  }
  for (const outcome of outcomes) outcome.take(news.answers);
  if (!location.hash && news.scenarios.length > 0) {
    location.replace(`#${encodeURIComponent(news.scenarios[0].id)}`);
  }
  countHidden();
}

function chosenScenario() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

function choose() {
  [held, version] = [nothingHeld(chosenScenario()), ""];
  holdBar.choose(held.scenario);
}

/** The server's answer, or null if there is none. */
async function ask() {
  const orders = outcomes.flatMap((outcome) => outcome.awaited ?? []).join();
  // An answer can reach the board before the page knows which to ask for.
  if (orders !== asked) [asked, version] = [orders, ""];
  const { scenario, serial, round, iteration } = held;
  const cursor = { version, scenario, serial, round, iteration, sized: held.sizes !== null };
  const query = new URLSearchParams({ ...cursor, orders });
  try {
    const answer = await fetch(`state?${query}`, { signal: AbortSignal.timeout(30_000) });
    return await answer.json();
  } catch {
    return null;
  }
}

async function follow() {
  for (;;) {
    const before = held;
    const news = await ask();
    if (held !== before) continue; // Another scenario was chosen meanwhile.
    if (!news) showTrouble("The view’s server does not answer; the page keeps trying.");
    else if (news.version !== version) showNews(news);
    version = news?.version ?? "";
    await pause(news ? POLL_MILLIS : RETRY_MILLIS);
  }
}

let drawnAt = 0;

function animate(now) {
  fleet.advance((now - drawnAt) / 1000);
  drawnAt = now;
  requestAnimationFrame(animate);
}

window.addEventListener("hashchange", choose);
choose();
requestAnimationFrame(animate);
follow();
