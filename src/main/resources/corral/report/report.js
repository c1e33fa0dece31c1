// Draws the report from the data of ReportPage.

const { setup, figures, trajectories, curve, events, network, heatMap, iterations } = data;

// A network that changes stands beside the player.
if (setup.changing) byId("paths").after(byId("network"));

showSummary(setup, figures, events);
const paths = new PathsFigure(setup, trajectories);
const markRound = showError(setup, figures, curve, events);
const networkFigure = new NetworkFigure(setup, network, trajectories.rounds);
showHeatMap(setup, heatMap, network.flows !== null);
showObjective(iterations, figures.weights);
showResiduals(iterations);

// Figures stand in pairs, so an odd one out takes its whole row.
const shown = document.querySelectorAll("figure");
if (shown.length % 2 === 1) shown[shown.length - 1].classList.add("wide");

startPlayer(trajectories.rounds, (frame) => {
  paths.show(frame);
  if (setup.changing) networkFigure.show(Math.floor(frame));
  markRound(trajectories.rounds[Math.floor(frame)]);
});
