package corral.cli;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The option {@code --encoding}, which every command inherits. */
final class EncodingOption {
  private static final String NAME = "--encoding";

  @Option(
      names = NAME,
      paramLabel = "NAME",
      scope = ScopeType.INHERIT,
      order = Integer.MAX_VALUE,
      description = "The encoding of files that have no byte-order mark (default: UTF-8).")
  @Nullable Charset encoding;

  /** What a command was given, or null. */
  static @Nullable Charset of(CommandSpec command) {
    OptionSpec option = command.findOption(NAME);
    return option == null ? null : option.getValue();
  }
}
