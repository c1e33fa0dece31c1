package corral.run.actor;

import corral.run.mail.Address;
import java.time.Duration;

/** What lives at an {@link Address}: an intake, a monitor or a shard. */
public interface Actor {
  Address address();

  /**
   * Called about once a second with the time since this actor last heard anything; says whether it
   * changed.
   */
  boolean idle(Duration quiet);

  /** Whether nothing is left to keep. */
  boolean gone();

  SavedActor save();
}
