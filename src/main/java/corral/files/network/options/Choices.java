package corral.files.network.options;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an option that names one of some constants. */
public final class Choices {
  private Choices() {}

  /** The constant with this name in any case, or null for no name. */
  public static <E extends Enum<E>> @Nullable E named(Class<E> type, @Nullable String name) {
    List<String> names = Stream.of(type.getEnumConstants()).map(Choices::name).toList();
    if (name != null && !names.contains(name.toLowerCase(Locale.ROOT))) {
      throw new BadInputException(
          "there is no format " + Ids.quote(name) + "; " + Spelling.suggest(name, names));
    }
    return name == null
        ? null
        : type.getEnumConstants()[names.indexOf(name.toLowerCase(Locale.ROOT))];
  }

  /** A constant as users write it. */
  public static String name(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
