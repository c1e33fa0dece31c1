// The report's words and numbers: the heading, the headline figures and the two lists.

function showSummary(setup, figures, events, approaches) {
  const { weights } = figures;
  const methods = [
    weights && `Weights by ${weights.method}`,
    figures.protocol && `${weights ? "protocol" : "Protocol"} ${figures.protocol}`,
  ].filter(Boolean);
  byId("name").textContent = setup.id;
  byId("status").append(statusBadge(figures.status));
  byId("outline").textContent =
    `${networkSize(setup)}.${changesInWords(setup, events)}` +
    (methods.length > 0 ? ` ${methods.join(", ")}.` : "");
  const note = figures.status === "converged" && !figures.reason?.startsWith("warning");
  byId("reason").textContent = (note ? "note: " : "") + figures.reason;
  byId("reason").hidden = !figures.reason;
  showHeadlines(headlines(setup, figures, approaches));
  listFacts(byId("figures"), [...protocolFacts(setup, figures), ...weightFacts(weights)]);
  listFacts(byId("settings"), Object.entries(setup.settings));
}

/** Rows for showHeadlines. */
function headlines(
  { leastRounds, changing, bodies },
  { status, rounds, messages, maxError, overshoot, protocol, weights, further },
  approaches,
) {
  const limit = protocol === "classic" ? "each follower’s limit" : "the leaders’ mean";
  const goal = bodies ? "a body’s slot" : limit;
  const explain = (figure, hint) => (figure == null ? "not computed" : hint);
  const cost = messages === null ? "so far" : counted(messages, "message");
  const failed = maxError != null && ["stuck", "diverged", "round-limit"].includes(status);
  const rows = [
    ["Rounds", count(rounds), rounds === null ? "none was taken" : cost],
    leastRounds !== null && [
      "Fewest possible",
      count(leastRounds),
      "rounds for all news to arrive",
    ],
    ["Largest error", decimal(maxError, 3), explain(maxError, `from ${goal}`), failed],
    ...approachHeadlines(approaches),
    "outsideHull" in further && outsideHullHeadline(further.outsideHull),
    !bodies && ["Overshoot", decimal(overshoot, 3), explain(overshoot, "outside the starting box")],
  ].filter(Boolean);
  // Norm and radius tell nothing of the speed of a funnel, or of a network that changes.
  if (!weights || weights.method === "funnel" || changing) return rows;
  const { norm, lowerBound, spectralRadius } = weights;
  const bound = lowerBound == null ? "‖A₁ − J‖₂" : `lower bound ${rate(lowerBound)}`;
  return [
    ...rows,
    ["Norm", rate(norm), explain(norm, bound)],
    ["Spectral radius", rate(spectralRadius), explain(spectralRadius, "ρ(A₁ − J)")],
  ];
}

const protocolFacts = (
  { dimension },
  { target, rounds, messages, seconds, overshoot, further },
) => [
  ["Target", target ? point(target, dimension) : MISSING],
  ["Protocol rounds", count(rounds)],
  ["Protocol messages", count(messages)],
  ["Protocol time", duration(seconds)],
  ["Overshoot", decimal(overshoot, 6)],
  ...Object.entries(further)
    .filter(([column, value]) => value !== null || column.endsWith("ToTolerance"))
    .map(([column, value]) => [furtherName(column), furtherValue(value)]),
];

function weightFacts(weights) {
  if (!weights) return [];
  const computed = [
    ["Norm", weights.norm],
    ["Lower bound", weights.lowerBound],
    ["Spectral radius", weights.spectralRadius],
    ["Norm of the agents’ own rows", weights.rawNorm],
    ["Radius of the agents’ own rows", weights.rawSpectralRadius],
  ].filter(([, figure]) => figure != null);
  return [
    ["Weights", `${weights.method}, ${weights.status}`],
    ["Weight iterations", count(weights.iterations)],
    ["Weight messages", count(weights.messages)],
    ["Weight payload", dataSize(weights.bytes)],
    ["Weight time", duration(weights.seconds)],
    ...computed.map(([name, figure]) => [name, decimal(figure, 6)]),
  ];
}
