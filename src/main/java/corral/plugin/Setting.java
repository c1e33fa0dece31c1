package corral.plugin;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A value that a scenario may give a plug-in, once or for each agent. Corral checks it before the
 * run, and keeps it as one number.
 */
public final class Setting<T> {
  private final String name;
  private final String rule;
  private final T otherwise;
  private final ToDoubleFunction<Object> encoder;
  private final DoubleFunction<T> decoder;

  /** {@code encoder} gives NaN for a value that breaks the rule. */
  private Setting(
      String name,
      String rule,
      T otherwise,
      ToDoubleFunction<Object> encoder,
      DoubleFunction<T> decoder) {
    if (!name.matches("[A-Za-z][\\w-]*")) {
      throw new IllegalArgumentException(
          "a setting cannot be called '" + name + "'; use letters and digits");
    }
    this.name = name;
    this.rule = rule;
    this.otherwise = otherwise;
    this.encoder = encoder;
    this.decoder = decoder;
    if (Double.isNaN(encoder.applyAsDouble(otherwise))) {
      throw new IllegalArgumentException("the default of " + name + " is not " + rule);
    }
  }

  /** Any finite number. */
  public static Setting<Double> number(String name, double otherwise) {
    return new Setting<>(
        name,
        "a number",
        otherwise,
        given -> within(given, -Double.MAX_VALUE, Double.MAX_VALUE),
        kept -> kept);
  }

  /** A number in a range, ends included. */
  public static Setting<Double> number(String name, double otherwise, double least, double most) {
    return new Setting<>(
        name,
        "a number from " + least + " to " + most,
        otherwise,
        given -> within(given, least, most),
        kept -> kept);
  }

  /** A whole number in a range, ends included. */
  public static Setting<Integer> integer(String name, int otherwise, int least, int most) {
    return new Setting<>(
        name,
        "a whole number from " + least + " to " + most,
        otherwise,
        given -> within(given, least, most) % 1 == 0 ? within(given, least, most) : Double.NaN,
        kept -> (int) kept);
  }

  /** True or false. */
  public static Setting<Boolean> flag(String name, boolean otherwise) {
    return among(name, "true or false", otherwise, List.of(false, true));
  }

  /** One of some words, of which the first is the default. Add new ones at the end. */
  public static Setting<String> choice(String name, String... words) {
    return among(name, "one of " + String.join(", ", words), words[0], List.of(words));
  }

  private static <T> Setting<T> among(String name, String rule, T otherwise, List<T> values) {
    return new Setting<>(
        name,
        rule,
        otherwise,
        given -> values.contains(given) ? values.indexOf(given) : Double.NaN,
        kept -> values.get((int) kept));
  }

  private static double within(Object given, double least, double most) {
    double value = given instanceof Number number ? number.doubleValue() : Double.NaN;
    return value >= least && value <= most ? value : Double.NaN;
  }

  public String name() {
    return name;
  }

  /**
   * The number that Corral keeps for a value, or for the default if that is null.
   *
   * @throws IllegalArgumentException if the value does not suit; the message is what it must be
   */
  public double encode(@Nullable Object value) {
    double kept = encoder.applyAsDouble(value == null ? otherwise : value);
    if (Double.isNaN(kept)) {
      throw new IllegalArgumentException(rule);
    }
    return kept;
  }

  /** The value that a kept number stands for. */
  public T decode(double kept) {
    return decoder.apply(kept);
  }
}
