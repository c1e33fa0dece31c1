package corral.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import corral.scenario.BadInputException;
import corral.scenario.JsonTokens;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Opens files, gzipped or not. Text is UTF-8, unless a byte-order mark or the user says otherwise.
 */
public final class TextFiles {
  private static final int HEAD_BYTES = 1 << 16;
  private static final String NAME_THE_ENCODING =
      "name its encoding, as in --encoding windows-1252 or --encoding UTF-16LE, or save it as UTF-8";

  /** Formats in which people keep networks and tracks, by their first bytes. */
  private static final Map<String, String> BINARY_FORMATS =
      Map.ofEntries(
          Map.entry("PK\3\4", "a zip archive or a workbook"),
          Map.entry("\320\317\21\340", "a workbook"),
          Map.entry("#ROSBAG V", "a ROS bag"),
          Map.entry("\211MCAP", "an MCAP recording"),
          Map.entry("SQLite format 3", "an SQLite database or a ROS 2 bag"),
          Map.entry("ULog\1", "a PX4 ULog"),
          Map.entry("\243\225\200", "an ArduPilot log"),
          Map.entry("\2P", "C3D"),
          Map.entry("\211HDF", "HDF5"),
          Map.entry("MATLAB 5.0 MAT", "a MATLAB file"),
          Map.entry("MATLAB 7.3 MAT", "a MATLAB file"),
          Map.entry("\223NUMPY", "a NumPy array"),
          Map.entry("PAR1\25", "Parquet"),
          Map.entry("BZh91AY", "a bzip2 archive"),
          Map.entry("\3757zXZ", "an xz archive"));

  /** Makes something of a file. */
  public interface Parser<T> {
    T parse(Content content) throws IOException;
  }

  /**
   * What an open file holds.
   *
   * @param encoding what its byte-order mark or the user says; null if neither does
   * @param head its start, for telling its format
   */
  public record Content(InputStream bytes, @Nullable Charset encoding, String head) {
    /** The text. Reading it fails at bytes that do not decode. */
    public BufferedReader text() {
      if (head.indexOf(0) >= 0) {
        throw new BadInputException(
            "it holds zero bytes, as binary data does; if it is text, " + NAME_THE_ENCODING);
      }
      return new BufferedReader(
          new InputStreamReader(bytes, requireNonNullElse(encoding, UTF_8).newDecoder()));
    }

    public JsonParser json() throws IOException {
      return encoding == null
          ? JsonTokens.FACTORY.createParser(bytes)
          : JsonTokens.FACTORY.createParser(text());
    }
  }

  private TextFiles() {}

  /**
   * Parses a file, or standard input for "-". Every refusal names the file.
   *
   * @param encoding what {@code --encoding} gives, or null
   */
  public static <T> T read(String pathOrDash, @Nullable Charset encoding, Parser<T> parser) {
    String name = pathOrDash.equals("-") ? "standard input" : pathOrDash;
    try {
      if (pathOrDash.equals("-")) {
        return parser.parse(open(System.in, encoding));
      }
      try (InputStream bytes = Files.newInputStream(Path.of(pathOrDash))) {
        return parser.parse(open(bytes, encoding));
      }
    } catch (NoSuchFileException | InvalidPathException e) {
      throw new BadInputException(name + ": there is no such file; check the path", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(name + ": permission to read it is denied", e);
    } catch (IOException | UncheckedIOException | BadInputException e) {
      throw new BadInputException(name + ": " + problem(e, encoding), e);
    }
  }

  /** A file's name without its folder and extension, as a scenario's id. */
  public static String baseName(String pathOrDash) {
    String name = pathOrDash.replaceAll(".*[/\\\\]", "").replaceAll("(?i)(\\.\\w+)?(\\.gz)?$", "");
    return name.isEmpty() || pathOrDash.equals("-") ? "scenario" : name;
  }

  private static String problem(Exception failure, @Nullable Charset encoding) {
    String message = String.valueOf(failure.getMessage());
    // Jackson and the XML parser tell of such bytes only in their messages.
    if (ExceptionUtils.indexOfType(failure, CharacterCodingException.class) >= 0
        || message.matches("(?s).*not valid (JSON|XML): Invalid [^']*UTF-8.*")) {
      return "the text is not valid "
          + requireNonNullElse(encoding, UTF_8)
          + "; "
          + NAME_THE_ENCODING;
    }
    return failure instanceof BadInputException ? message : "cannot read it: " + message;
  }

  private static Content open(InputStream file, @Nullable Charset given) throws IOException {
    InputStream raw = new BufferedInputStream(file);
    boolean zipped = head(raw, ISO_8859_1).startsWith("\37\213");
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(zipped ? new GZIPInputStream(raw, HEAD_BYTES) : raw)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    Charset encoding = marked.hasBOM() ? Charset.forName(marked.getBOMCharsetName()) : given;
    InputStream bytes = new BufferedInputStream(marked, HEAD_BYTES);
    String start = head(bytes, ISO_8859_1);
    BINARY_FORMATS.forEach(
        (magic, format) -> {
          if (start.startsWith(magic)) {
            throw new BadInputException(
                "this is "
                    + format
                    + ", which is not read; export or unpack it as text, such as CSV");
          }
        });
    return new Content(bytes, encoding, head(bytes, requireNonNullElse(encoding, UTF_8)));
  }

  private static String head(InputStream bytes, Charset charset) throws IOException {
    bytes.mark(HEAD_BYTES);
    byte[] head = bytes.readNBytes(HEAD_BYTES);
    bytes.reset();
    return new String(head, charset);
  }
}
