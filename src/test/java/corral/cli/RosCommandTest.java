package corral.cli;

import static corral.cli.CommandsTest.corral;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.cli.CommandsTest.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is refused before any network is used. {@code bin/drill ros} tests the rest. */
class RosCommandTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "examples/paper.json | has no robots",
        "examples/fleet.json --robot L1 | which is not a robot",
        "examples/fleet.json --pose-topic /odom | put {id} in it",
        "examples/fleet.json --command-topic /1{id}/cmd_vel | no digit after a /",
        "examples/fleet.json --command-topic /{id}/odom | name the same topic",
        "examples/fleet.json --pose-type Twist | Odometry",
        "examples/fleet.json --frame / | --frame takes",
        "examples/fleet.json --dds-address ::1 | an IPv4 address of this machine",
        "examples/ros/quadrotors.json --command-type TwistStamped | is for wheeled robots"
      })
  void badInputNamesItsCause(String arguments, String cause) {
    Outcome outcome = corral("ros " + arguments);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(cause);
  }

  @Test
  void theDomainIsThatOfRos() {
    assertThat(RosCommand.domain(null)).isZero();
    assertThat(RosCommand.domain("")).isZero();
    assertThat(RosCommand.domain("232")).isEqualTo(232);
    for (String bad : new String[] {"233", "-1", "x", "99999999999"}) {
      assertThatThrownBy(() -> RosCommand.domain(bad)).hasMessageContaining("from 0 to 232");
    }
  }
}
