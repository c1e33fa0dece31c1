package corral.files.network.format;

import corral.files.network.text.Cells;
import corral.files.network.text.Lines;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.IOException;
import java.io.Reader;

/** The words, strings and marks of a GML or DOT file, without its comments. */
final class Tokens {
  /** What a token is. A string is a word in quotes, and so never a keyword. */
  private enum Kind {
    WORD,
    STRING,
    MARK,
    END
  }

  private static final String MARKS = "[]{}=;,:";

  private final Reader text;
  private final boolean dot;
  private int current;
  private int following;
  private int line = 1;
  private int tokenLine;
  private Kind kind = Kind.END;
  private String token = "";

  /** Stands at the first token. Only DOT has arrows, escapes, HTML strings and C comments. */
  Tokens(Reader text, boolean dot) throws IOException {
    this.text = text;
    this.dot = dot;
    current = text.read();
    following = text.read();
    advance();
  }

  int line() {
    return tokenLine;
  }

  boolean atEnd() {
    return kind == Kind.END;
  }

  /** Whether the next token is this mark, or this keyword in any case. */
  boolean at(String markOrKeyword) {
    return kind != Kind.STRING && token.equalsIgnoreCase(markOrKeyword);
  }

  /** Passes the next token if it is this mark or keyword. */
  boolean skip(String markOrKeyword) throws IOException {
    boolean found = at(markOrKeyword);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String markOrKeyword) throws IOException {
    if (!skip(markOrKeyword)) {
      throw unexpected(Ids.quote(markOrKeyword));
    }
  }

  /** Takes a word or a string; {@code what} names it in a refusal. */
  String value(String what) throws IOException {
    if (kind != Kind.WORD && kind != Kind.STRING) {
      throw unexpected(what);
    }
    String value = token;
    advance();
    return value;
  }

  BadInputException unexpected(String wanted) {
    return Lines.bad(
        tokenLine,
        "expected %s, but %s"
            .formatted(
                wanted, atEnd() ? "the file ends, as if cut short" : "found " + Ids.quote(token)));
  }

  /** Refuses brackets nested past the limit. */
  void checkDepth(int depth) {
    Lines.at(tokenLine, () -> Limits.check(depth, Limits.NESTING, "levels of nesting"));
  }

  private void advance() throws IOException {
    skipBlanks();
    tokenLine = line;
    StringBuilder next = new StringBuilder();
    if (current < 0) {
      kind = Kind.END;
    } else if (current == '"') {
      kind = Kind.STRING;
      do {
        quoted(next);
      } while (dot && joinsAnother());
    } else if (dot && current == '<') {
      kind = Kind.STRING;
      html(next);
    } else if (atArrow()) {
      kind = Kind.MARK;
      take(next);
      take(next);
    } else if (MARKS.indexOf(current) >= 0) {
      kind = Kind.MARK;
      take(next);
    } else {
      kind = Kind.WORD;
      do {
        take(next);
      } while (current >= 0
          && !Cells.blank((char) current)
          && MARKS.indexOf(current) < 0
          && current != '"'
          && !atArrow()
          && !atSlashComment());
    }
    token = next.toString();
  }

  private boolean atArrow() {
    return dot && current == '-' && (following == '>' || following == '-');
  }

  private boolean atSlashComment() {
    return dot && current == '/' && (following == '/' || following == '*');
  }

  private void skipBlanks() throws IOException {
    while (current >= 0) {
      if (atSlashComment() && following == '*') {
        step();
        do {
          step();
        } while (current >= 0 && !(current == '*' && following == '/'));
        step();
      } else if (current == '#' || atSlashComment()) {
        while (current >= 0 && current != '\n' && current != '\r') {
          step();
        }
      } else if (!Cells.blank((char) current)) {
        return;
      }
      step();
    }
  }

  private void quoted(StringBuilder into) throws IOException {
    step();
    while (current != '"') {
      if (dot && current == '\\' && (following == '\n' || following == '\r')) {
        do {
          step();
        } while (current == '\n' || current == '\r');
        continue;
      }
      if (dot && current == '\\' && following == '"') {
        step();
      } else if (dot && current == '\\') {
        take(into);
      }
      take(into);
    }
    step();
  }

  private boolean joinsAnother() throws IOException {
    skipBlanks();
    if (current != '+') {
      return false;
    }
    step();
    skipBlanks();
    return current == '"';
  }

  private void html(StringBuilder into) throws IOException {
    step();
    for (int depth = 1; current != '>' || depth > 1; take(into)) {
      depth += current == '<' ? 1 : current == '>' ? -1 : 0;
    }
    step();
  }

  private void take(StringBuilder into) throws IOException {
    if (current < 0 || into.length() == Lines.LINE_CHARS) {
      throw Lines.bad(tokenLine, "a string or word starts here and does not end; close its quote");
    }
    into.append((char) current);
    step();
  }

  private void step() throws IOException {
    if (current == '\n' || (current == '\r' && following != '\n' && following != '\r')) {
      line++;
    }
    current = following;
    following = current < 0 ? -1 : text.read();
  }
}
