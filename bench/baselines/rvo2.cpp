// Times RVO2 on one thread, until its agents are on their goals or for at most so many steps. Prints one line of JSON.
// Usage: rvo2 MOST_STEPS FILE, where each line of the file has a start and a goal.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "RVO.h"

int main(int, char **arguments) {
  // The limits are those of "generate swarm". It heeds 10 neighbours, as in RVO2's examples, within 3 separations.
  const float seconds = 0.1f, separation = 0.5f, speed = 1, horizon = 1;
  RVO::RVOSimulator simulator;
  simulator.setTimeStep(seconds);
  simulator.setAgentDefaults(3 * separation, 10, horizon, horizon, separation / 2, speed);
  std::vector<RVO::Vector2> goals;
  std::FILE *ways = std::fopen(arguments[2], "r");
  for (float x, y, goalX, goalY; std::fscanf(ways, "%f %f %f %f", &x, &y, &goalX, &goalY) == 4;) {
    simulator.addAgent(RVO::Vector2(x, y));
    goals.emplace_back(goalX, goalY);
  }
  const auto started = std::chrono::steady_clock::now();
  int steps = 0;
  for (bool arrived = false; !arrived && steps < std::atoi(arguments[1]); steps++) {
    arrived = true;
    for (size_t agent = 0; agent < goals.size(); agent++) {
      const RVO::Vector2 way = goals[agent] - simulator.getAgentPosition(agent);
      simulator.setAgentPrefVelocity(agent, RVO::abs(way) > speed ? speed * RVO::normalize(way) : way);
      arrived &= RVO::abs(way) < separation / 10;
    }
    simulator.doStep();
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
  std::printf("{\"seconds\": %g, \"steps\": %d}\n", taken.count() / steps, steps);
}
