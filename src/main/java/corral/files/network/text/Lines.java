package corral.files.network.text;

import static corral.files.network.text.ImportLog.counted;

import corral.scenario.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** The lines of a text, whatever ends them, with a limit on their length. */
public final class Lines {
  public static final int LINE_CHARS = 1_000_000;

  /** A line and its number, from 1. */
  public record Line(int number, String text) {}

  private final Reader text;
  private final char[] buffer = new char[LINE_CHARS + 1];
  private int start;
  private int end;
  private int feeds;
  private int returns;

  public Lines(Reader text) {
    this.text = text;
  }

  /** A refusal that names a line. */
  public static BadInputException bad(int line, String problem) {
    return new BadInputException("line " + line + ": " + problem);
  }

  /** A refusal with its line. */
  public static BadInputException bad(int line, BadInputException cause) {
    return new BadInputException("line " + line + ": " + cause.getMessage(), cause);
  }

  /** Runs a step, and adds the line to its refusal. */
  public static void at(int line, Runnable step) {
    try {
      step.run();
    } catch (BadInputException e) {
      throw bad(line, e);
    }
  }

  /** The next line that is not empty, or null at the end. */
  public @Nullable Line next() {
    int length = 0;
    while (start + length < end || fill()) {
      char next = buffer[start + length];
      if (next != '\n' && next != '\r') {
        length++;
      } else if (length > 0) {
        break;
      } else {
        start++;
        feeds += next == '\n' ? 1 : 0;
        returns += next == '\r' ? 1 : 0;
      }
    }
    start += length;
    return length == 0 ? null : new Line(number(), new String(buffer, start - length, length));
  }

  /** Returns count only in a text that has no line feeds. */
  private int number() {
    return 1 + (feeds > 0 ? feeds : returns);
  }

  private boolean fill() {
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    if (end == buffer.length) {
      throw bad(number(), "it is longer than the limit of " + counted(LINE_CHARS, "character"));
    }
    try {
      int count = text.read(buffer, end, Math.min(1 << 16, buffer.length - end));
      end += Math.max(0, count);
      return count > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
