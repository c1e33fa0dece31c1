package corral.cli;

import corral.avro.Result;
import corral.kafka.BrokerException;
import corral.run.output.Status;
import corral.scenario.BadInputException;
import java.io.PrintWriter;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Exit statuses, and the one message that goes with an error. */
final class Exit {
  static final int CONVERGED = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private Exit() {}

  static int of(Result result) {
    if (Status.REJECTED.is(result)) {
      return BAD_INPUT;
    }
    return Status.CONVERGED.is(result) ? CONVERGED : NOT_CONVERGED;
  }

  static int usage(ParameterException error, PrintWriter err) {
    err.println("corral: " + error.getMessage());
    if (error.getCommandLine().getParent() == null
        && !(error instanceof UnmatchedArgumentException)) {
      error.getCommandLine().usage(err);
    } else {
      UnmatchedArgumentException.printSuggestions(error, err);
      err.println("See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  static int failure(Throwable error, PrintWriter err) {
    if (Shutdown.begun()) {
      return FAILED;
    }
    if (error instanceof BadInputException || error instanceof BrokerException) {
      err.println("corral: " + error.getMessage());
      return error instanceof BadInputException ? BAD_INPUT : FAILED;
    }
    if (error instanceof OutOfMemoryError) {
      err.println("corral: out of memory; give Java a larger heap, as in CORRAL_JAVA_OPTS=-Xmx8g");
    } else {
      err.println("corral: " + error + " (set CORRAL_LOG=info for more)");
      LoggerFactory.getLogger(Exit.class).error("The command failed", error);
    }
    return FAILED;
  }
}
