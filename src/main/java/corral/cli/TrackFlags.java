package corral.cli;

import corral.files.network.options.TrackOptions;
import corral.files.network.track.TrackLayout;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --leader-tracks}, and those that go with it. */
final class TrackFlags {
  @Option(
      names = "--leader-tracks",
      paramLabel = "FILE",
      description =
          "Recorded tracks for leaders to follow, one for each file or for each id in it. Takes a folder too, and may be repeated.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "s, ms, us, ns, or d for a spreadsheet's days, for times whose file does not say.")
  private @Nullable String timeUnit;

  @Option(
      names = "--track-format",
      paramLabel = "NAME",
      completionCandidates = LayoutNames.class,
      description = "The tracks' recorder: ${COMPLETION-CANDIDATES} (default: told from the text).")
  private @Nullable String format;

  @Option(
      names = "--origin",
      paramLabel = "LAT,LON[,ALT]",
      split = ",",
      hideParamSyntax = true,
      description =
          "Where tracks in degrees have their zero, in metres east, north and up (default for bodies: the first position).")
  private List<Double> origin = new ArrayList<>();

  @Option(
      names = "--frame-rate",
      paramLabel = "R",
      description = "Frames a second, for tracks that count frames or have no times.")
  private @Nullable Double frameRate;

  @Option(
      names = "--track-columns",
      paramLabel = "KEY=C",
      split = ",",
      description =
          "The tracks' columns, by name or by number from 1, as in time=1,id=2,x=3,y=4,z=5.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--track-ids",
      paramLabel = "ID",
      split = ",",
      description = "Keeps only these tracks.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--track-scale",
      paramLabel = "F",
      description = "Multiplies the tracks' coordinates, as 0.001 does from millimetres to metres.")
  private @Nullable Double scale;

  @Option(
      names = "--tracks-start-together",
      description = "Starts each file of tracks at round 0, for files with different clocks.")
  private boolean startTogether;

  @Option(
      names = "--tracks-join-and-leave",
      description =
          "A leader takes part only while its track lasts (default: it rests at the ends).")
  private boolean joinAndLeave;

  TrackOptions options() {
    return new TrackOptions(
        files,
        timeUnit,
        format,
        origin,
        frameRate,
        columns,
        ids,
        scale,
        startTogether,
        joinAndLeave);
  }

  static final class LayoutNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(TrackLayout.values()).map(TrackLayout::toString).iterator();
    }
  }
}
