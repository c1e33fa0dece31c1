// Draws the report from the data of ReportPage.

const { setup, figures, trajectories, curve, events, network, heatMap, iterations } = data;
const { closeness } = data;
// A saved figure names the method that ran, where the settings say "auto".
if (figures.weights) setup.held["weights.method"] = figures.weights.method;

if (trajectories.bodies) unpackBodies(trajectories);

// Bodies need the room of a whole row. Otherwise, a network that changes stands beside the player.
if (trajectories.bodies) byId("paths").classList.add("wide", "swarm");
else if (setup.changing) byId("paths").after(byId("network"));

const approaches = worstFirst(closeness?.least, setup.bodies);
const [worst] = approaches;
showSummary(setup, figures, events, approaches);
listSentences(byId("remarks"), data.remarks);
showEvents(events);
const paths = new PathsFigure(setup, trajectories, closeness, worst, figures.status);
const charts = [
  showError(setup, figures, curve, events),
  showSeparation(setup, closeness, worst),
  showOutsideHull(closeness),
];
// Where links follow positions, the fixed edges are not the network.
const ranged = trajectories.bodies?.ranges.some((range) => range > 0);
const networkFigure = network && !ranged && new NetworkFigure(setup, network, trajectories.rounds);
if (!networkFigure) byId("network").remove();
const heatFigure = heatMap && new HeatMapFigure(setup, heatMap, Boolean(network?.flows));
if (!heatFigure) byId("weights").remove();
showObjective(iterations, figures.weights);
showResiduals(iterations);

// Figures stand in pairs, so an odd one out takes its whole row.
const shown = document.querySelectorAll("figure:not(.wide)");
if (shown.length % 2 === 1) shown[shown.length - 1].classList.add("wide");

const player = new Player(trajectories.rounds, trajectories.bodies !== null, (frame) => {
  paths.show(frame);
  if (setup.changing && networkFigure) networkFigure.show(Math.floor(frame));
  for (const chart of charts) chart?.mark(trajectories.rounds[Math.floor(frame)]);
});
if (worst) player.offerWorst(worst);
if (player.last > 0) offerVideo(paths, player);
