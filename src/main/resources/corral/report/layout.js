// Places a connected graph so that distances on the page match distances in hops, by stress
// majorisation from a classical scaling. Nothing in it is random: a graph always looks the same.

function layOut(nodes, edges) {
  const size = nodes.length;
  // Where most followers are one hop apart, a leader a whole hop away would leave them no room.
  const followers = nodes.filter((node) => !node.leader).length;
  const dense =
    followers > 4 &&
    edges.filter(([from]) => !nodes[from].leader).length > 0.5 * followers * followers;
  const saving = nodes.map((node) => (dense && node.leader ? 0.7 : 0));
  const hops = hopDistances(size, edges).map((row, from) =>
    row.map((distance, to) => distance && distance - saving[from] - saving[to]),
  );
  const places = classicalScaling(hops);
  for (let sweep = 0; sweep < 80; sweep++) {
    places.forEach((place, node) => {
      let [x, y, total] = [0, 0, 0];
      for (let other = 0; other < size; other++) {
        if (other === node) continue;
        const [dx, dy] = [place[0] - places[other][0], place[1] - places[other][1]];
        const stretch = hops[node][other] / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = 1 / (hops[node][other] * hops[node][other]);
        x += weight * (places[other][0] + dx * stretch);
        y += weight * (places[other][1] + dy * stretch);
        total += weight;
      }
      places[node] = [x / total, y / total];
    });
  }
  return coiled(places);
}

/** Winds a long, thin layout into a spiral: in a straight line its nodes would hide its edges. */
function coiled(places) {
  const [along, aside] = [0, 1].map((axis) => extent(places.map((place) => place[axis])));
  if (span(along) < 25 || span(aside) > span(along) / 8) return places;
  const pitch = (span(aside) + 2) / (2 * Math.PI);
  return places.map(([x, y]) => {
    const angle = Math.sqrt(Math.PI ** 2 + (2 * (x - along[0])) / pitch);
    const reach = pitch * angle + (y - middle(aside)) / 2;
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });
}

function hopDistances(size, edges) {
  const neighbours = Array.from({ length: size }, () => []);
  for (const [from, to] of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return neighbours.map((_, source) => {
    const hops = new Array(size).fill(-1);
    const queue = [source];
    hops[source] = 0;
    for (const node of queue) {
      for (const next of neighbours[node]) {
        if (hops[next] >= 0) continue;
        hops[next] = hops[node] + 1;
        queue.push(next);
      }
    }
    return hops;
  });
}

/** The two leading directions of the centred squared distances, by power iteration. */
function classicalScaling(hops) {
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const unit = (vector) => {
    const length = Math.hypot(...vector) || 1;
    return vector.map((value) => value / length);
  };
  const squares = hops.map((row) => row.map((distance) => distance * distance));
  const found = [unit(hops.map(() => 1))];
  const axes = [];
  for (const frequency of [1.7, 2.9]) {
    let vector = hops.map((_, node) => Math.sin(frequency * (node + 1)));
    for (let step = 0; step < 30; step++) {
      if (step > 0) vector = squares.map((row) => -dot(row, vector));
      for (const known of found) {
        const overlap = dot(vector, known);
        vector = vector.map((value, at) => value - overlap * known[at]);
      }
      vector = unit(vector);
    }
    found.push(vector);
    const variance =
      -dot(
        vector,
        squares.map((row) => dot(row, vector)),
      ) / 2;
    axes.push(vector.map((value) => value * Math.sqrt(Math.abs(variance))));
  }
  // The nudge parts nodes that have the same neighbours, and so the same place.
  const nudge = 0.05;
  return hops.map((_, node) => [
    axes[0][node] + nudge * Math.cos(node),
    axes[1][node] + nudge * Math.sin(node),
  ]);
}
