package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import corral.kafka.Connection;
import corral.kafka.EmbeddedBroker;
import corral.kafka.Topics;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallback;
import org.apache.kafka.common.security.oauthbearer.internals.secured.BasicOAuthBearerToken;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** What a cluster is given: the job jar with nothing of Corral's beside it, and flink-conf. */
@Timeout(120)
class JobJarIT {
  private static final Path JAR = Path.of("target", "corral-job.jar");
  private static final String OAUTH =
      "org.apache.kafka.common.security.oauthbearer.OAuthBearerLogin";
  private static final String PLAIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"b\" password=\"b\" user_b=\"b\";";
  private static final String TOKEN =
      Stream.of("{\"alg\":\"HS256\"}", "{\"sub\":\"corral\",\"exp\":4000000000}", "signature")
          .map(part -> Base64.getUrlEncoder().withoutPadding().encodeToString(part.getBytes(UTF_8)))
          .collect(Collectors.joining("."));

  /** The broker's side of the login, which knows one token. */
  public static final class Validator implements AuthenticateCallbackHandler {
    @Override
    public void handle(Callback[] callbacks) throws UnsupportedCallbackException {
      if (!(callbacks[0] instanceof OAuthBearerValidatorCallback login)) {
        throw new UnsupportedCallbackException(callbacks[0]);
      }
      if (login.tokenValue().equals(TOKEN)) {
        login.token(
            new BasicOAuthBearerToken(
                TOKEN, Set.of(), System.currentTimeMillis() + 600_000, "corral", 0L));
      }
    }

    @Override
    public void configure(
        Map<String, ?> configs, String mechanism, List<AppConfigurationEntry> entries) {}

    @Override
    public void close() {}
  }

  /** Runs in a process of its own. Takes the broker and the token's URL. */
  static final class Login {
    public static void main(String[] args) throws InterruptedException {
      Map<String, String> properties =
          Map.of(
              "security.protocol",
              "SASL_PLAINTEXT",
              "sasl.mechanism",
              "OAUTHBEARER",
              "sasl.jaas.config",
              OAUTH + "Module required;",
              "sasl.login.callback.handler.class",
              OAUTH + "CallbackHandler",
              "sasl.oauthbearer.token.endpoint.url",
              args[1]);
      Topics.create(new Connection(args[0], "corral.", properties, null), 1);
    }
  }

  /** Runs in a process of its own, and loads the class that Flink's JMX server is built on. */
  static final class Jmx {
    public static void main(String[] args) throws ClassNotFoundException {
      Class.forName("org.apache.flink.management.jmx.JMXServer$JmxRegistry");
    }
  }

  private static void java(List<String> options, String classPath, Class<?> main, String... args)
      throws Exception {
    List<String> command = new ArrayList<>(options);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(args));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  private static String home(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  @Test
  void theJarNamesNoOther() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Class-Path")).isNull();
    }
  }

  @Test
  void theJarHasNoDds() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(Object::toString))
          .noneMatch(name -> name.contains("ihmc") || name.startsWith("corral/ros/"));
    }
  }

  @Test
  void theJarAloneLogsInWithOauthBearer(@TempDir Path directory) throws Exception {
    String token = Files.writeString(directory.resolve("token"), TOKEN).toUri().toString();
    Path alone = Files.copy(JAR, directory.resolve("job.jar"));
    String listener = "listener.name.client.";
    try (EmbeddedBroker broker =
        EmbeddedBroker.start(
            directory.resolve("kafka"),
            0,
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN,OAUTHBEARER",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                listener + "plain.sasl.jaas.config",
                PLAIN,
                listener + "oauthbearer.sasl.jaas.config",
                OAUTH + "Module required;",
                listener + "oauthbearer.sasl.server.callback.handler.class",
                Validator.class.getName()))) {
      java(
          List.of("-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=" + token),
          String.join(File.pathSeparator, alone.toString(), home(Logger.class), home(Login.class)),
          Login.class,
          broker.bootstrapServers(),
          token);
    }
  }

  @Test
  void flinkConfLetsFlinksJmxServerLoad() throws Exception {
    String options =
        GlobalConfiguration.loadConfiguration("flink-conf").get(CoreOptions.FLINK_JVM_OPTIONS);
    java(
        List.of(options.split(" +")),
        home(CoreOptions.class) + File.pathSeparator + home(Jmx.class),
        Jmx.class);
  }
}
