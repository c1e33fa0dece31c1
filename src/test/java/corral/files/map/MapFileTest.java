package corral.files.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.scenario.BadInputException;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import corral.scenario.World;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MapFileTest {
  private static final String YAML =
      """
      image: room.img
      resolution: 1
      origin: [0, 0, 0]
      negate: 0
      occupied_thresh: 0.65
      free_thresh: 0.196
      """;
  private static final int[] GREYS = {255, 0, 205, 206, 100, 40, 254};

  @TempDir private Path dir;

  /** The map of the usual YAML file, with some of its lines replaced or added. */
  private MapFile ros(String... lines) throws IOException {
    String yaml = YAML;
    for (String line : lines) {
      yaml = yaml.replaceAll(line.split(":", -1)[0] + ":.*\n", "") + line + "\n";
    }
    return MapFile.read(Files.writeString(dir.resolve("room.yaml"), yaml).toString(), null, null);
  }

  private void image(String bytes) throws IOException {
    Files.writeString(dir.resolve("room.img"), bytes, ISO_8859_1);
  }

  private void image(int side, BiPredicate<Integer, Integer> blocked) throws IOException {
    StringBuilder bytes = new StringBuilder("P5 " + side + " " + side + " 255\n");
    for (int at = 0; at < side * side; at++) {
      bytes.append((char) (blocked.test(at % side, side - 1 - at / side) ? 0 : 254));
    }
    image(bytes.toString());
  }

  private MapFile movingAi(String text, Double scale) throws IOException {
    return MapFile.read(Files.writeString(dir.resolve("a.map"), text).toString(), scale, null);
  }

  private static String row(MapFile map) {
    Walls walls = new Walls(map.world(0.1));
    return IntStream.range(0, GREYS.length)
        .mapToObj(x -> walls.free(x + 0.5, 0.5) ? "." : "#")
        .collect(Collectors.joining());
  }

  private static String greys(IntFunction<String> form) {
    return IntStream.of(GREYS).mapToObj(form).collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mode: trinary | .##.##.",
        "mode: Scale | .##.##.",
        "free_thresh: 0.25 | .#..##.",
        "negate: 1 | #.###.#",
        "negate: true | #.###.#",
        "mode: raw | #.#####"
      })
  void aCellIsFreeOnlyIfNav2PublishesItSo(String line, String expected) throws IOException {
    image("P5\n# a comment\n7 1\n255\n" + greys(grey -> "" + (char) grey));
    assertThat(row(ros(line))).isEqualTo(expected);
  }

  @Test
  void plainAndDeepPgmsHaveTheSameCells() throws IOException {
    image("P2 7 1 # size\r\n255" + greys(grey -> " " + grey));
    assertThat(row(ros())).isEqualTo(".##.##.");
    image("P5 7 1 65535\n" + greys(grey -> "" + (char) grey + (char) grey));
    assertThat(row(ros())).isEqualTo(".##.##.");
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_USHORT_GRAY,
        BufferedImage.TYPE_3BYTE_BGR,
        BufferedImage.TYPE_4BYTE_ABGR,
        BufferedImage.TYPE_BYTE_INDEXED
      })
  void aPngsGreysAreTakenAsStoredAndATransparentPixelIsUnknown(int type) throws IOException {
    byte[] falling = new byte[256];
    IntStream.range(0, 256).forEach(at -> falling[at] = (byte) (255 - at));
    boolean indexed = type == BufferedImage.TYPE_BYTE_INDEXED;
    BufferedImage image =
        indexed
            ? new BufferedImage(7, 1, type, new IndexColorModel(8, 256, falling, falling, falling))
            : new BufferedImage(7, 1, type);
    for (int x = 0; x < 7; x++) {
      int sample =
          indexed ? 255 - GREYS[x] : GREYS[x] * (type == BufferedImage.TYPE_USHORT_GRAY ? 257 : 1);
      image.getRaster().setPixel(x, 0, new int[] {sample, sample, sample, x == 0 ? 128 : 255});
    }
    ImageIO.write(image, "png", dir.resolve("room.img").toFile());

    assertThat(row(ros())).isEqualTo(image.getColorModel().hasAlpha() ? "###.##." : ".##.##.");
  }

  @Test
  void theFirstRowIsTheTopAndTheYawTurnsTheMapAboutItsOrigin() throws IOException {
    image("P2 3 2 1  0 1 1  1 1 1");
    World world = ros("resolution: 0.5", "origin: [10, 20, 1.5707963267948966]").world(0.1);

    assertThat(world.fence())
        .containsExactly(
            List.of(10.0, 20.0), List.of(10.0, 21.5), List.of(9.0, 21.5), List.of(9.0, 20.0));
    assertThat(world.obstacles().get(0).polygon())
        .containsExactlyInAnyOrder(
            List.of(9.0, 20.0), List.of(9.5, 20.0), List.of(9.5, 20.5), List.of(9.0, 20.5));
  }

  @Test
  void aMovingAiMapIsKeptCellForCell() throws IOException {
    Random random = new Random(1);
    for (int map = 0; map < 20; map++) {
      String cells = ".GS@OTW......".substring(0, 7 + map % 7);
      List<String> rows =
          IntStream.range(0, 12)
              .mapToObj(
                  row ->
                      random
                          .ints(17, 0, cells.length())
                          .mapToObj(at -> "" + cells.charAt(at))
                          .collect(Collectors.joining()))
              .toList();
      String text = "type octile\r\nheight 12\r\nwidth 17\r\nmap\r\n" + String.join("\r\n", rows);
      Walls walls = new Walls(accepted(movingAi(text, 0.05).world(0.25)));
      for (int at = 0; at < 12 * 17; at++) {
        assertThat(walls.free(0.05 * (at % 17 + 0.5), 0.05 * (11.5 - at / 17)))
            .isEqualTo(".GS".indexOf(rows.get(at / 17).charAt(at % 17)) >= 0);
      }
    }
  }

  /** Changing a setting reads the world again, with all its checks. */
  private static World accepted(World world) {
    return ScenarioJson.override(Settings.DEFAULTS.with(world), "live", "false").world();
  }

  /** Discs, ragged walls at any angle, and specks. */
  private static boolean[][] scan(int side, Random random) {
    boolean[][] blocked = new boolean[side][side];
    for (int shape = 0; shape < 4; shape++) {
      double[] centre = random.doubles(2, 0, side).toArray();
      double angle = random.nextDouble(Math.PI);
      double thickness = random.nextDouble(0.4, 3);
      double ragged = random.nextInt(3) * 0.7;
      for (int at = 0; at < side * side; at++) {
        double x = at % side - centre[0];
        double y = at / side - centre[1];
        double off = shape == 0 ? Math.hypot(x, y) - 12 : x * Math.cos(angle) + y * Math.sin(angle);
        blocked[at % side][at / side] |=
            Math.hypot(x, y) < 30 && Math.abs(off) < thickness + ragged * random.nextDouble();
      }
    }
    random.ints(8, 0, side * side).forEach(at -> blocked[at % side][at / side] = true);
    return blocked;
  }

  @Test
  void simplifyingNeverFreesAnyPartOfABlockedCellAndKeepsOpenGround() throws IOException {
    int side = 70;
    for (int seed = 0; seed < Integer.getInteger("maps", 12); seed++) {
      Random random = new Random(seed);
      boolean[][] blocked = scan(side, random);
      image(side, (x, y) -> blocked[x][y]);
      double yaw = seed % 2 * random.nextDouble(6);
      MapFile map = ros("resolution: 0.05", "origin: [3, -7, " + yaw + "]");
      Walls walls = new Walls(accepted(map.world(seed % 3 * 0.1 + 0.01)));
      BiPredicate<Double, Double> free =
          (x, y) ->
              walls.free(
                  3 + 0.05 * (x * Math.cos(yaw) - y * Math.sin(yaw)),
                  -7 + 0.05 * (x * Math.sin(yaw) + y * Math.cos(yaw)));
      for (int at = 0; at < side * side; at++) {
        int x = at % side;
        int y = at / side;
        if (blocked[x][y]) {
          // A chord that cuts a cell cuts off one of its corners.
          for (int corner = 0; corner < 4; corner++) {
            assertThat(free.test(x + 1e-4 + corner % 2 * 0.9998, y + 1e-4 + corner / 2 * 0.9998))
                .as("seed %d, cell %d %d", seed, x, y)
                .isFalse();
          }
        } else if (allFree(blocked, x, y, 7)) {
          assertThat(free.test(x + 0.5, y + 0.5)).as("seed %d, cell %d %d", seed, x, y).isTrue();
        }
      }
    }
  }

  private static boolean allFree(boolean[][] blocked, int x, int y, int reach) {
    int side = 2 * reach + 1;
    return Math.min(x, y) >= reach
        && Math.max(x, y) + reach < blocked.length
        && IntStream.range(0, side * side)
            .noneMatch(at -> blocked[x - reach + at % side][y - reach + at / side]);
  }

  /** The door's upper side has a notch, which a bump on its lower side reaches towards. */
  @ParameterizedTest
  @ValueSource(ints = {6, 11, 14})
  void aNarrowDoorKeepsItsWidth(int width) throws IOException {
    image(
        80,
        (x, y) ->
            x >= 20
                && x < 60
                && (y < (x == 40 ? 31 : 30) || y >= 30 + width + (x > 22 && x < 58 ? 1 : 0)));
    Walls walls = new Walls(ros("resolution: 0.05").world(0.25));

    assertThat(walls.room(0.05 * 40.5, 0.05 * (31 + width / 2.0)))
        .isCloseTo(0.05 * width / 2, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.4, 0.785, 1.2})
  void aTiltedBoxHasFewCorners(double angle) throws IOException {
    image(
        160,
        (x, y) ->
            Math.abs((x - 80) * Math.cos(angle) + (y - 80) * Math.sin(angle)) < 40
                && Math.abs((y - 80) * Math.cos(angle) - (x - 80) * Math.sin(angle)) < 25);

    assertThat(new Walls(ros("resolution: 1").world(0.25)).corners()).isGreaterThan(50);
    assertThat(new Walls(ros("resolution: 0.05").world(0.25)).corners()).isLessThan(30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "P5 9000 9000 255 | mode: raw | too many cells in the map: 81,000,000",
        "P5 2 2 255 abc | mode: raw | ends before its last pixel",
        "P5 1 1 255 abc | mode: raw | more pixels than its header says",
        "P2 1 1 1 2 | mode: raw | a grey of 2",
        "hello | mode: raw | not a PGM, PNG or BMP",
        "P2 1 1 1 0 | negate: 0 | no cell of the map is free",
        "P2 1 1 1 1 | resolution: 0.05 | no room for a body",
        "P2 1 1 1 1 | resolution: 0,05 | resolution must be a number, but is '0,05'",
        "P2 1 1 1 1 | free_thresh: 25 | free_thresh must be from 0 to 1",
        "P2 1 1 1 1 | negate: | negate must be 0 or 1",
        "P2 1 1 1 1 | origin: [0, 0] | origin must be [x, y, yaw]",
        "P2 1 1 1 1 | origin: [1e20, 0, 0] | too far from 0",
        "P2 1 1 1 1 | origin: [0, 0 | not valid YAML",
        "P2 1 1 1 1 | mode: binary | trinary, scale or raw",
        "P2 1 1 1 1 | image: other.pgm | 'other.pgm' is not there"
      })
  void aBadRosMapIsRefusedWithItsCause(String image, String line, String cause) throws IOException {
    image(image);
    assertThatThrownBy(() -> ros(line).world(0.25))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("room.yaml: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "height 2/width 2/map/../., line 5: the row has 1 cells",
    "height 2/width 2/map/.., ends after 1 rows",
    "height 1/width 2/map/../.., more rows than its height",
    "height 1/width 2/map/.x, is no kind of cell",
    "height 1/map/.., gives no width",
    "height 10000/width 10000/map, too many cells"
  })
  void aBadMovingAiMapIsRefusedWithItsLine(String lines, String cause) {
    assertThatThrownBy(() -> movingAi(lines.replace('/', '\n'), null)).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"120, '14,404'", "500, 'over 200,000'"})
  void aMapOfSpecksIsPastTheLimitOfCorners(int side, String count) throws IOException {
    image(side, (x, y) -> x % 2 == 0 && y % 2 == 0);
    assertThatThrownBy(() -> ros().world(0.25))
        .hasMessageContaining(count + " corners, and the limit is 10,000");
  }
}
