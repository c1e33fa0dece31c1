package corral.files.map;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.DoublePredicate;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * The image of a ROS map: a PGM, or what ImageIO reads. A pixel's shade is the mean of its colours
 * as they are stored, from 0 to 1. One that is not opaque is unknown.
 */
final class MapImage {
  private MapImage() {}

  static Cells read(Path yaml, String name, DoublePredicate free) {
    String image = "its image " + Ids.quote(name);
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(yaml.resolveSibling(name))))) {
      in.mark(2);
      int magic = in.readUnsignedShort();
      if (magic == ('P' << 8 | '2') || magic == ('P' << 8 | '5')) {
        return pgm(in, (magic & 0xff) == '2', free);
      }
      in.reset();
      return decoded(in, free);
    } catch (NoSuchFileException | InvalidPathException e) {
      throw new BadInputException(
          image + " is not there; the path is taken from the folder of the YAML file", e);
    } catch (EOFException e) {
      throw new BadInputException(image + " ends before its last pixel", e);
    } catch (IOException e) {
      throw new BadInputException(image + " cannot be read: " + e.getMessage(), e);
    }
  }

  private static Cells pgm(DataInputStream in, boolean plain, DoublePredicate free)
      throws IOException {
    Cells cells = new Cells(number(in), number(in));
    int white = number(in);
    if (white < 1 || white > 0xffff) {
      throw new IOException("its greatest grey must be from 1 to 65535, but is " + white);
    }
    byte[] bytes = new byte[plain ? 0 : cells.width() * (white > 0xff ? 2 : 1)];
    for (int row = 0; row < cells.height(); row++) {
      in.readFully(bytes);
      for (int column = 0; column < cells.width(); column++) {
        int grey =
            plain
                ? number(in)
                : white > 0xff
                    ? (bytes[2 * column] & 0xff) << 8 | (bytes[2 * column + 1] & 0xff)
                    : bytes[column] & 0xff;
        if (grey > white) {
          throw new IOException("it has a grey of " + grey + ", above its greatest of " + white);
        }
        if (free.test((double) grey / white)) {
          cells.free(column, row);
        }
      }
    }
    if (!plain && in.read() >= 0) {
      throw new IOException("it has more pixels than its header says; was it saved as text?");
    }
    return cells;
  }

  /** Reads a decimal number, and the one character or comment that ends it. */
  private static int number(InputStream in) throws IOException {
    int value = -1;
    while (true) {
      int next = in.read();
      if (next == '#') {
        do {
          next = in.read();
        } while (next >= 0 && next != '\n' && next != '\r');
      }
      if (next >= '0' && next <= '9' && value < Integer.MAX_VALUE / 10) {
        value = 10 * Math.max(0, value) + next - '0';
      } else if (next >= 0 && !Character.isWhitespace(next)) {
        throw new IOException("it has something other than a size or a grey where one belongs");
      } else if (value >= 0) {
        return value;
      } else if (next < 0) {
        throw new EOFException();
      }
    }
  }

  private static Cells decoded(InputStream in, DoublePredicate free) throws IOException {
    try (ImageInputStream stream = new MemoryCacheImageInputStream(in)) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
      if (!readers.hasNext()) {
        throw new IOException("it is not a PGM, PNG or BMP file");
      }
      ImageReader reader = readers.next();
      reader.setInput(stream, true, true);
      Cells cells = new Cells(reader.getWidth(0), reader.getHeight(0));
      BufferedImage image = reader.read(0);
      int[] samples = new int[image.getRaster().getNumBands()];
      for (int row = 0; row < cells.height(); row++) {
        for (int column = 0; column < cells.width(); column++) {
          double shade =
              shade(image.getColorModel(), image.getRaster().getPixel(column, row, samples));
          if (shade >= 0 && free.test(shade)) {
            cells.free(column, row);
          }
        }
      }
      return cells;
    }
  }

  /** -1 if the pixel is not opaque. {@code getRGB} would brighten greys, by their gamma. */
  private static double shade(ColorModel model, int[] samples) {
    if (model instanceof IndexColorModel palette) {
      int entry = samples[0];
      return palette.getAlpha(entry) < 0xff
          ? -1
          : (palette.getRed(entry) + palette.getGreen(entry) + palette.getBlue(entry)) / 765.0;
    }
    int colours = model.getNumColorComponents();
    if (model.hasAlpha() && samples[colours] < greatest(model, colours)) {
      return -1;
    }
    double sum = 0;
    for (int colour = 0; colour < colours; colour++) {
      sum += samples[colour] / greatest(model, colour);
    }
    return sum / colours;
  }

  private static double greatest(ColorModel model, int component) {
    return (double) (1L << model.getComponentSize(component)) - 1;
  }
}
