package corral.files.network.track;

import corral.files.TextFiles;
import corral.files.network.options.TrackOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.io.File;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads all the files of tracks, and gives each track that is kept a name of its own. */
final class TrackFiles {
  /** The notes on so many files are told in full. */
  private static final int TOLD = 3;

  /** A track, and the time at which its file's first one starts. */
  record Named(String name, RecordedTrack track, BigDecimal fileStart) {}

  private TrackFiles() {}

  static List<Named> read(
      TrackOptions options, @Nullable Charset encoding, boolean inMetres, ImportLog log) {
    List<String> paths = options.files().stream().flatMap(TrackFiles::expand).toList();
    List<Named> all = new ArrayList<>();
    List<String> stems = new ArrayList<>();
    Set<String> told = new HashSet<>();
    for (int file = 0; file < paths.size(); file++) {
      String path = paths.get(file);
      boolean inFull = file < TOLD;
      Consumer<String> notes =
          note -> {
            if (told.add(note) || inFull) {
              log.say((path.equals("-") ? "standard input" : path) + ": " + note);
            }
          };
      List<RecordedTrack> tracks =
          TextFiles.read(
              path,
              encoding,
              content -> TrackReader.read(content, options, inMetres, new ImportLog(notes)));
      BigDecimal start =
          tracks.stream().map(RecordedTrack::start).min(Comparator.naturalOrder()).orElseThrow();
      String stem = path.equals("-") ? "track" : TextFiles.baseName(path);
      for (RecordedTrack track : tracks) {
        all.add(new Named(track.id().isEmpty() ? stem : track.id(), track, start));
        stems.add(track.id().isEmpty() ? "" : stem + "-");
      }
    }
    return chosen(distinct(all, stems), options.ids(), log);
  }

  /** A file, or the files in a folder. */
  private static Stream<String> expand(String path) {
    File[] files =
        new File(path).listFiles(file -> file.isFile() && !file.getName().startsWith("."));
    if (files != null && files.length == 0) {
      throw new BadInputException(
          path + ": the folder holds no files; name the tracks' own folder or files");
    }
    return files == null
        ? Stream.of(path)
        : Arrays.stream(files).map(File::getPath).sorted(Ids.ORDER);
  }

  /** Puts the file's name before an id that several files have, and numbers what is still alike. */
  private static List<Named> distinct(List<Named> all, List<String> stems) {
    Map<String, Long> counts =
        all.stream().collect(Collectors.groupingBy(Named::name, Collectors.counting()));
    Set<String> taken = new HashSet<>();
    List<Named> named = new ArrayList<>();
    for (Named one : all) {
      String wanted =
          (counts.getOrDefault(one.name(), 0L) > 1 ? stems.get(named.size()) : "") + one.name();
      String name = wanted;
      for (int number = 2; !taken.add(name); number++) {
        name = wanted + "-" + number;
      }
      named.add(new Named(name, one.track(), one.fileStart()));
    }
    return named;
  }

  private static List<Named> chosen(List<Named> all, List<String> ids, ImportLog log) {
    Map<String, Named> byName = new HashMap<>();
    all.forEach(named -> byName.put(named.name(), named));
    List<Named> chosen = new ArrayList<>(ids.isEmpty() ? all : List.of());
    for (String id : ids.stream().map(Cells::id).distinct().toList()) {
      Named named = byName.get(id);
      if (named == null) {
        throw new BadInputException(
            "--track-ids names %s, but no track is called that; %s"
                .formatted(Ids.quote(id), Spelling.suggest(id, byName.keySet())));
      }
      chosen.add(named);
    }
    log.count("left out", all.size() - chosen.size(), "track", "that --track-ids does not name");
    return chosen;
  }
}
