package corral.run.actor;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import corral.run.mail.Address;

/** The checkpointed form of what lives at an {@link Address}. Never changed once made. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public interface SavedActor {
  Address address();
}
