package corral.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.registry.Registry;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ScopeType;

/** {@code bin/corral}. */
@Command(
    name = "corral",
    description =
        "Brings followers to the average of their leaders' states, and finds the weights that do it fastest.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpWidth = 100,
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      CompareCommand.class,
      SweepCommand.class,
      ServeCommand.class,
      SubmitCommand.class,
      ListCommand.class,
      WatchCommand.class,
      OrderCommand.Hold.class,
      OrderCommand.Resume.class,
      OrderCommand.Remove.class,
      OrderCommand.Cancel.class,
      FleetCommand.class,
      RosCommand.class,
      ImportCommand.class,
      GenerateCommand.class,
      CompletionCommand.class,
    })
public final class Main {
  @Mixin final EncodingOption encoding = new EncodingOption();

  private Main() {}

  public static void main(String[] args) {
    PrintWriter out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)),
            true);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  /** Runs a command, and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((error, given) -> Exit.usage(error, err))
            .setExecutionExceptionHandler((error, command, parsed) -> Exit.failure(error, err));
    line.getCommandSpec()
        .usageMessage()
        .footerHeading("%nExamples:%n")
        .footer(
            "  corral run examples/paper.json --out out",
            "  corral import links.csv | corral run - --engine local --out out",
            "  corral compare examples/paper.json",
            "",
            "Exit status: 0 converged, 2 bad input or usage, 3 ran without converging, or was unsafe, 1 anything else.");
    Registry.installed().problems().forEach(problem -> err.println("corral: warning: " + problem));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return Exit.failure(e, err);
    } finally {
      out.flush();
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "corral "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
