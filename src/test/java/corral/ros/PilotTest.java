package corral.ros;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.Fixtures;
import corral.avro.SetPoint;
import corral.ros.Command.Place;
import corral.ros.Command.Velocity;
import corral.ros.Pilot.State;
import corral.scenario.Bodies;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** One robot's commands, by a clock that the test moves. */
class PilotTest {
  private static final Bodies BODIES =
      requireNonNull(
          Bodies.of(
              Fixtures.parse(
                      """
                      {"agents": [], "edges": [], "bodies": {"maxSpeed": 0.2, "maxAcceleration": 0.5, "separation": 0.25,
                       "margin": 0.1, "model": "unicycle", "maxTurnRate": 2}}""")
                  .settings(),
              true));

  private final List<Command> sent = new ArrayList<>();
  private final Dds.Writer writer =
      new Dds.Writer() {
        @Override
        public void write(Command command, long stamp) {
          sent.add(command);
        }

        @Override
        public boolean hasReader() {
          return false;
        }
      };
  private Pilot pilot = new Pilot("map", BODIES, 2, new DriveController(BODIES, 0.2), writer);
  private double now = 1;
  private long round;

  private SetPoint point(Double... position) {
    return SetPoint.newBuilder()
        .setRound(++round)
        .setPosition(List.of(position))
        .setVelocity(Collections.nCopies(position.length, 0.0))
        .setReach(0.2)
        .build();
  }

  private boolean hear(String frame, double x, double y, double z, double heading) {
    now += 0.05;
    return pilot.hear(
        new RobotPose(frame, (long) (now * 1e9), new double[] {x, y, z}, heading), now);
  }

  private Velocity at(double x, double y, double heading) {
    hear("map", x, y, 0, heading);
    return (Velocity) last();
  }

  private double[] flyingAt(double x, double z) {
    hear("map", x, 0, z, 0);
    return ((Place) last()).position();
  }

  private Command last() {
    return sent.get(sent.size() - 1);
  }

  @Test
  void aRobotThatHasNeverHadASetPointIsReportedAndNotCommanded() {
    assertThat(hear("/map", 0, 0, 0, 0)).isTrue();
    pilot.watch(now + 9);
    pilot.stop(now + 9);
    assertThat(sent).isEmpty();
  }

  @Test
  void posesThatAreRefusedCountAsSilence() {
    pilot.hear(point(0.1, 0.0), now);
    assertThat(at(0, 0, 0).forward()).isPositive();
    long stamp = (long) (now * 1e9);
    Map.of(
            State.WRONG_FRAME, new RobotPose("odom", stamp + 1, new double[3], 0),
            State.NOT_FINITE,
                new RobotPose("map", stamp + 1, new double[3], RobotPose.yaw(0, 0, 0, 0)),
            State.FROZEN, new RobotPose("map", stamp, new double[3], 0))
        .forEach(
            (state, pose) -> {
              sent.clear();
              assertThat(pilot.hear(pose, now + 0.2)).isFalse();
              pilot.watch(now + 0.25);
              assertThat(sent).isEmpty();
              pilot.watch(now + 0.35);
              assertThat(sent).containsExactly(Velocity.STOP);
              assertThat(pilot.state(now + 0.35)).isEqualTo(state);
            });
  }

  @Test
  void aRobotWithoutAClockOrWithOneThatRestartsIsHeard() {
    hear("map", 0, 0, 0, 0);
    for (long stamp : new long[] {5, 0, 0}) {
      assertThat(pilot.hear(new RobotPose("map", stamp, new double[3], 0), now)).isTrue();
    }
  }

  @Test
  void aRobotDoesNotCarryOnAtTheVelocityOfItsLastSetPoint() {
    SetPoint moving = point(0.0, 0.0);
    moving.setVelocity(List.of(0.2, 0.0));
    pilot.hear(moving, now);
    assertThat(at(0, 0, 0).forward()).isEqualTo(0.2);
    now += 0.1;
    assertThat(at(0, 0, 0)).isEqualTo(Velocity.STOP);
    assertThat(at(-0.1, 0, 0).forward()).isPositive();
    now += 2;
    assertThat(at(-0.1, 0, 0)).isEqualTo(Velocity.STOP);
    assertThat(pilot.state(now)).isEqualTo(State.STALE_SET_POINT);
  }

  @Test
  void anOlderSetPointIsIgnoredAndOneOfAnotherFleetIsAnError() {
    SetPoint older = point(-0.1, 0.0);
    pilot.hear(point(0.1, 0.0), now);
    pilot.hear(older, now);
    assertThat(at(0, 0, 0).forward()).isPositive();
    assertThatThrownBy(() -> pilot.hear(point(0.0, 0.0, 0.0), now))
        .hasMessageContaining("give the scenario that was submitted");
  }

  @Test
  void fromAnyPoseWithinReachADriveComesToRestOnItsSetPointWithinItsLimits() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double x = random.nextDouble(-0.13, 0.13);
      double y = random.nextDouble(-0.13, 0.13);
      double heading = random.nextDouble(-Math.PI, Math.PI);
      double start = Math.hypot(x, y);
      Velocity late = Velocity.STOP;
      for (int step = 0; step < 200; step++) {
        SetPoint point = point(0.0, 0.0);
        point.setHeading(1.0);
        pilot.hear(point, now);
        Velocity next = at(x + random.nextDouble(-0.004, 0.004), y, heading);
        x += 0.05 * late.forward() * Math.cos(heading);
        y += 0.05 * late.forward() * Math.sin(heading);
        heading += 0.05 * late.turn();
        late = next;
        assertThat(Math.abs(next.forward()) / 0.2).isLessThanOrEqualTo(1);
        assertThat(Math.abs(next.turn())).isLessThanOrEqualTo(2);
        assertThat(Math.hypot(x, y)).isLessThan(start + 0.005);
      }
      assertThat(late).isEqualTo(Velocity.STOP);
      assertThat(Math.hypot(x, y)).isLessThan(BODIES.tolerance());
      assertThat(Math.IEEEremainder(heading - 1, 2 * Math.PI)).isCloseTo(0, within(0.1));
    }
  }

  @Test
  void aDroneIsStoppedByItsLastPlaceUnlessItHasBeenCarriedOff() {
    pilot = new Pilot("map", BODIES, 3, new PlaceController(0.2), writer);
    pilot.hear(point(0.1, 0.0, 1.0), now);
    assertThat(flyingAt(0, 1)).containsExactly(0.1, 0, 1);
    assertThat(flyingAt(0, 0)).as("one wild pose").containsExactly(0.1, 0, 1);
    assertThat(flyingAt(0, 1)).containsExactly(0.1, 0, 1);
    pilot.hear(point(5.0, 0.0, 1.0), now);
    assertThat(flyingAt(0.05, 1)).as("a set-point out of reach").containsExactly(0.1, 0, 1);
    flyingAt(2, 1);
    assertThat(flyingAt(2.01, 1)).containsExactly(2.01, 0, 1);
    assertThat(flyingAt(2.05, 0.95)).as("no drift").containsExactly(2.01, 0, 1);
    sent.clear();
    pilot.watch(now + 1);
    assertThat(((Place) last()).position()).containsExactly(2.01, 0, 1);
  }

  @Test
  void theRollCallSaysOnlyWhatIsNew() {
    RosSettings settings =
        new RosSettings(
            0,
            List.of(),
            "map",
            new TopicPattern("{id}/odom"),
            PoseType.Odometry,
            new TopicPattern("/{id}/cmd_vel"),
            CommandType.Twist);
    List<String> notes = new ArrayList<>();
    RollCall rollCall = new RollCall(settings, Map.of("F1", pilot), notes::add);
    rollCall.call(now);
    rollCall.call(now);
    pilot.hear(point(0.0, 0.0), now);
    at(0, 0, 0);
    rollCall.call(now);
    assertThat(notes)
        .containsExactly(
            "hears 0 of 1 robots",
            "F1: not heard; listening for nav_msgs/msg/Odometry on /F1/odom",
            "hears 1 of 1 robots: F1",
            "F1: steered",
            "F1: nothing subscribes to geometry_msgs/msg/Twist on /F1/cmd_vel; see --command-type and --command-topic");
  }
}
