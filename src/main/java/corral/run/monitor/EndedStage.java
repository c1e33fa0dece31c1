package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonTypeName;
import org.jspecify.annotations.Nullable;

/** Has nothing left to do. The monitor goes when its last record is out. */
@JsonTypeName("Ended")
record EndedStage() implements RunStage {
  @Override
  public @Nullable RunStage advance(StageContext run) {
    return null;
  }
}
