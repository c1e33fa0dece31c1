package corral.cli;

import corral.flink.Pipeline;

/** Stops a pipeline or a bridge in good order on Ctrl-C or SIGTERM. */
final class Shutdown {
  private static volatile boolean begun;

  private Shutdown() {}

  /** Whether the process is stopping, when errors are only the noise of that. */
  static boolean begun() {
    return begun;
  }

  static Pipeline guard(Pipeline pipeline) {
    guard(pipeline::close);
    return pipeline;
  }

  static void guard(Runnable stop) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  begun = true;
                  stop.run();
                },
                "corral-shutdown"));
  }
}
