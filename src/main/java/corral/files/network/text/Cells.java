package corral.files.network.text;

import com.fasterxml.jackson.core.io.NumberInput;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads names, ids and numbers as people and spreadsheets write them. */
public final class Cells {
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d*+,\\d++([eE][+-]?\\d++)?");
  private static final Pattern ONE_GROUP = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([., '’\\u00A0\\u202F])\\d{3}(\\1\\d{3}){0,5}((?!\\1)[.,]\\d++)?");
  private static final Pattern WHOLE_AS_FLOAT =
      Pattern.compile("\\d{1,15}\\.0{1,20}|\\d\\.\\d{18}e\\+\\d\\d|\\d(\\.\\d{1,18})?[eE]\\+0\\d");
  private static final Pattern NOT_IN_NAME =
      Pattern.compile(
          "^(?:[\\w.]+\\.position|field)\\.|\\([^()]*+\\)|\\[[^\\[\\]]*+]|[^\\p{L}\\p{N}]");
  private static final Pattern MISSING = Pattern.compile("(?i)#?n/?a|<na>|nan|null|none|[-–—?]|");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf|infinity|∞)");

  /** Keeps sums of exact numbers short. */
  private static final Pattern MODEST = Pattern.compile("[^eE]{1,60}+([eE][+-]?0?\\d{1,2})?");

  private Cells() {}

  /** Without the spaces around it, no-break and zero-width ones included. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && blank(text.charAt(start))) {
      start++;
    }
    while (end > start && blank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  public static boolean blank(char next) {
    return next <= ' ' || Character.isSpaceChar(next) || next == '\u200B' || next == '\uFEFF';
  }

  /**
   * A header or key without its case, spacing and unit: "Sends To" and "x (m)" give sendsto and x.
   * So does ROS's field.pose.position.x.
   */
  public static String name(String text) {
    return NOT_IN_NAME.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** An id with its accents composed, and 7.0 or NumPy's 7.000000000000000000e+00 as 7. */
  public static String id(String text) {
    String id = Normalizer.normalize(trim(text), Normalizer.Form.NFC);
    if ((id.contains(".") || id.contains("+")) && WHOLE_AS_FLOAT.matcher(id).matches()) {
      return new BigDecimal(id).stripTrailingZeros().toPlainString();
    }
    return id;
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(number(text));
  }

  /** Whether a cell says that it has no value. */
  public static boolean isMissing(String text) {
    return !isSimple(text) && MISSING.matcher(text).matches();
  }

  public static boolean isInfinite(String text) {
    return INFINITE.matcher(text).matches();
  }

  public static boolean isTrue(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("yes");
  }

  /** Whether a cell is a number, infinite, true or false. */
  public static boolean isValue(String text) {
    return isNumber(text) || isInfinite(text) || isTrue(text) || isZero(text);
  }

  /** Whether a cell is neither a value nor a missing one. */
  public static boolean isWord(String text) {
    return !isValue(text) && !isMissing(text);
  }

  public static boolean isFraction(String text) {
    return Math.abs(number(text) % 1) > 0;
  }

  /** Whether a cell is 0, or a word for it. */
  public static boolean isZero(String text) {
    return number(text) == 0 || text.equalsIgnoreCase("false") || text.equalsIgnoreCase("no");
  }

  /** Whether a number's one mark could be a decimal mark or a thousands mark, as in 1,234. */
  static boolean isAmbiguous(String text) {
    return ONE_GROUP.matcher(text.replace('−', '-')).matches();
  }

  /** The number in a cell, or NaN. A lone comma or point is a decimal mark; 95% is 0.95. */
  public static double number(String cell) {
    boolean percent = cell.endsWith("%");
    String text = plain(percent ? cell.substring(0, cell.length() - 1) : cell);
    return text == null ? Double.NaN : NumberInput.parseDouble(text, true) / (percent ? 100 : 1);
  }

  /** The number in a cell, to its last digit; null if there is none, or it is absurdly long. */
  public static @Nullable BigDecimal decimal(String cell) {
    String text = plain(cell);
    return text != null && (isSimple(text) || MODEST.matcher(text).matches())
        ? new BigDecimal(text)
        : null;
  }

  /** A number as Java writes it, or null. */
  private static @Nullable String plain(String cell) {
    if (isSimple(cell)) {
      return cell;
    }
    if (cell.isEmpty() || Character.isLetter(cell.charAt(0))) {
      return null;
    }
    String text = trim(cell).replace('−', '-');
    if (PLAIN.matcher(text).matches()) {
      return text;
    }
    if (DECIMAL_COMMA.matcher(text).matches()) {
      return text.replace(',', '.');
    }
    Matcher grouped = GROUPED.matcher(text);
    return grouped.matches() ? text.replace(grouped.group(1), "").replace(',', '.') : null;
  }

  /**
   * Whether a cell is a short number such as -1.25. Most are, and this is quicker than a pattern.
   */
  private static boolean isSimple(String cell) {
    int digits = 0;
    int points = 0;
    for (int at = cell.startsWith("-") ? 1 : 0; at < cell.length(); at++) {
      char next = cell.charAt(at);
      if (next == '.') {
        points++;
      } else if (next >= '0' && next <= '9') {
        digits++;
      } else {
        return false;
      }
    }
    return digits > 0 && digits <= 30 && points <= 1;
  }

  /** The finite number in a cell; {@code what} names the cell in a refusal. */
  public static double requireNumber(String cell, String what) {
    double value = number(cell);
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          what + " is " + (cell.isEmpty() ? "empty" : Ids.quote(cell)) + "; give a finite number");
    }
    return value;
  }

  /** A whole number from {@code least} to {@code most}. */
  public static int requireWhole(String cell, String what, int least, int most) {
    double value = number(cell);
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw new BadInputException(
          what + " is " + Ids.quote(cell) + "; give a whole number from " + least + " to " + most);
    }
    return (int) value;
  }
}
