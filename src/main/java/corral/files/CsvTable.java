package corral.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes a table cell by cell: numbers that read back to the bit, and ids that stay text. */
public final class CsvTable implements Closeable {
  private static final CSVFormat PLAIN = CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
  private static final CSVFormat QUOTED = PLAIN.builder().setQuoteMode(QuoteMode.ALL).get();

  /** What starts a formula, and the apostrophe that marks text, so that the mark can be undone. */
  private static final String MARKED_STARTS = "=+-@'";

  private final Writer out;
  private boolean atRowStart = true;

  public CsvTable(Writer out) {
    this.out = out;
  }

  void header(List<String> names) throws IOException {
    PLAIN.printRecord(out, names.toArray());
  }

  /** An id, after an apostrophe if a spreadsheet could take it for a formula. */
  public CsvTable id(String id) throws IOException {
    boolean marked =
        !id.isEmpty() && (id.charAt(0) <= ' ' || MARKED_STARTS.indexOf(id.charAt(0)) >= 0);
    // Some spreadsheets also end an unquoted cell at a semicolon or a tab.
    boolean splits = id.indexOf(';') >= 0 || id.indexOf('\t') >= 0;
    (splits ? QUOTED : PLAIN).print(marked ? "'" + id : id, out, atRowStart);
    atRowStart = false;
    return this;
  }

  CsvTable count(long count) throws IOException {
    return unquoted(Long.toString(count));
  }

  /** The shortest decimal that reads back as the number, the same on every JDK; empty for null. */
  public CsvTable number(@Nullable Double number) throws IOException {
    return unquoted(number == null ? "" : NumberOutput.toString(number, true));
  }

  CsvTable numbers(List<Double> numbers) throws IOException {
    for (Double number : numbers) {
      number(number);
    }
    return this;
  }

  public void endRow() throws IOException {
    PLAIN.println(out);
    atRowStart = true;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /** A number never needs quotes, so it is spared the search for a reason to add them. */
  public CsvTable unquoted(String number) throws IOException {
    if (!atRowStart) {
      out.write(PLAIN.getDelimiterString());
    }
    out.write(number);
    atRowStart = false;
    return this;
  }
}
