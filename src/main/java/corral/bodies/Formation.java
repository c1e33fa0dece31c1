package corral.bodies;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.SlotAssignment.Slot;
import corral.bodies.geometry.ConvexHull;
import corral.bodies.geometry.Points;
import corral.bodies.world.FreeSpace;
import corral.scenario.FormationSettings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides when slots are laid, and keeps each row's offset true as the leaders move. Every shard
 * does this alike, from all rows. A follower then finds its slot by what it has heard.
 */
public final class Formation {
  /** The least spacing that slots close up to, as a multiple of what bodies keep. */
  static final double TIGHTEST = 1.1;

  /** A new slot has this share of what bodies keep to spare, so that it lasts as leaders move. */
  static final double SPARE = 0.1;

  private final Rules rules;
  private final @Nullable FreeSpace space;
  private final Vector3 mean = new Vector3();
  private final Vector3 offset = new Vector3();
  private FormationSettings settings;
  private LeaderStates reviewed;
  private LeaderStates first;
  private double angle;
  private boolean fitted;
  private @Nullable HullSlots hullSlots;

  /** The leaders for which the offsets are true, and their hull once it is needed. */
  private LeaderStates leaders = LeaderStates.NONE;

  private volatile @Nullable ConvexHull hull;

  /**
   * A formation between two rounds.
   *
   * @param reviewed the leaders when the slots were last looked over
   * @param first their places round their mean, before the formation had turned
   * @param angle by which it has turned
   * @param fitted whether it has made room for walls or leaders
   */
  public record State(
      @JsonProperty("settings") FormationSettings settings,
      @JsonProperty("reviewed") LeaderStates reviewed,
      @JsonProperty("first") LeaderStates first,
      @JsonProperty("angle") double angle,
      @JsonProperty("fitted") boolean fitted,
      @JsonProperty("hull") @Nullable HullSlots hull) {}

  /** A state of null is that at the start. */
  public Formation(Rules rules, @Nullable State state) {
    this.rules = rules;
    space = rules.freeSpace();
    settings = state == null ? rules.formation() : state.settings();
    reviewed = state == null ? LeaderStates.NONE : state.reviewed();
    first = state == null ? LeaderStates.NONE : state.first();
    angle = state == null ? 0 : state.angle();
    fitted = state != null && state.fitted();
    hullSlots = state == null ? null : state.hull();
  }

  State state() {
    return new State(settings, reviewed, first, angle, fitted, hullSlots);
  }

  /** Gives all followers their slots at the start, in place. */
  public static void deal(Rules rules, double[] rows) {
    new Formation(rules, null).update(rows, leadersIn(rows), true);
  }

  /** Puts every follower on its slot round the origin, to see what the formation will be like. */
  public static void assume(double[] rows) {
    Vector3 slot = new Vector3();
    for (int body = 0; body < Body.count(rows); body++) {
      slot.read(rows, body, Body.OFFSET).write(rows, body, Body.POSITION);
    }
  }

  static int[] leadersIn(double[] rows) {
    return IntStream.range(0, Body.count(rows))
        .filter(number -> Body.kind(rows, number).leads())
        .toArray();
  }

  /** Slots must be dealt again after this. */
  void change(FormationSettings other) {
    settings = other;
  }

  /** Whether it has had to make room for walls or leaders. */
  boolean isFitted() {
    return fitted;
  }

  private boolean turns() {
    return Boolean.TRUE.equals(settings.turns());
  }

  /** Turns a follower's own offset, as it was given, as far as the formation has turned. */
  void adopt(double[] rows, int follower) {
    turn(rows, follower, angle);
  }

  private void turn(double[] rows, int follower, double by) {
    offset
        .set(Points.turned(Body.vector(rows, follower, Body.OFFSET), by))
        .write(rows, follower, Body.OFFSET);
  }

  /**
   * Brings the slots up to date, in place, and says whether any may have changed. A second call
   * with the same rows changes nothing.
   *
   * @param numbers of all leaders
   * @param deals whether followers have come or gone, or the formation has been changed
   */
  boolean update(double[] rows, int[] numbers, boolean deals) {
    LeaderStates now = LeaderStates.of(rows, numbers);
    boolean moved = !Arrays.equals(now.places(), leaders.places());
    leaders = now;
    hull = moved ? null : hull;
    if (now.ranks().length == 0) {
      if (deals) {
        dealUnfitted(rows);
      }
      return deals;
    }
    now.mean(mean);
    if (moved || deals) {
      carry(rows);
    }
    boolean regrouped = !Arrays.equals(now.ranks(), reviewed.ranks());
    boolean inHull = settings.shape() == FormationSettings.Shape.HULL;
    double change = regrouped ? Double.POSITIVE_INFINITY : change();
    boolean rests = Arrays.stream(numbers).allMatch(leader -> rests(rows, leader));
    double stride = rules.widestKeep() * Math.max(0.25, Math.sqrt(Body.count(rows)) / 40);
    boolean due =
        rests ? change > rules.tolerance() / 2 : (space != null || inHull) && change > stride;
    if (!deals && !due) {
      return moved && settings.needsEachLeader();
    }
    reviewed = now;
    SlotLayout layout =
        new SlotLayout(rules, rows, settings, new SlotSpace(rules, space, rows, now.mean()));
    boolean far = change > rules.widestKeep() / 4;
    if (inHull) {
      if (deals
          || regrouped
          || hullSlots == null
          || hullSlots.inside() < hullSlots.count()
          || (fitted && rests && far)
          || layout.isSqueezed(hullSlots)
          || layout.anyBlocked()
          || (far && !fitted && layout.anyHidden())) {
        layHull(rows, layout);
      }
    } else if (deals || (fitted ? far : layout.anyHidden()) || layout.anyBlocked()) {
      layShape(rows, layout, deals);
    }
    return true;
  }

  /**
   * How far the leaders have moved since the last review. With no walls, only their shape counts.
   */
  private double change() {
    return leaders.furthestFrom(
        reviewed, space == null ? Points.minus(leaders.mean(), reviewed.mean()) : new double[3]);
  }

  /** A robot's poses tremble, so one that is very slow is taken to rest. */
  private boolean rests(double[] rows, int leader) {
    double slow = rules.maxStep() / 20;
    return offset.read(rows, leader, Body.STEP).length() < slow
        && (Body.kind(rows, leader).isSteered()
            || offset.read(rows, leader, LeaderClaim.VELOCITY).length() < slow);
  }

  /** Moves the slots with the leaders: those of a hull by their shares, and others as they turn. */
  private void carry(double[] rows) {
    if (!turns()) {
      first = LeaderStates.NONE;
    } else if (!Arrays.equals(first.ranks(), leaders.ranks())) {
      first = leaders.centred(-angle);
    }
    double turned = turns() ? leaders.turnFrom(first, mean) : 0;
    for (int body = 0; (turned != angle || hullSlots != null) && body < Body.count(rows); body++) {
      int slot = hullSlot(rows, body);
      if (slot >= 0) {
        requireNonNull(hullSlots)
            .offset(slot, leaders, mean, offset)
            .write(rows, body, Body.OFFSET);
      } else if (Body.kind(rows, body).follows()) {
        turn(rows, body, turned - angle);
      }
    }
    angle = turned;
  }

  private int hullSlot(double[] rows, int body) {
    return hullSlots != null && Body.kind(rows, body).follows()
        ? (int) Math.abs(rows[body * Body.WIDTH + Body.SLOT]) - 1
        : -1;
  }

  private void layHull(double[] rows, SlotLayout layout) {
    HullSlots laid = layout.inHull(leaders);
    List<Slot> slots =
        IntStream.range(0, laid.count())
            .mapToObj(
                slot ->
                    new Slot(
                        laid.offset(slot, leaders, mean, offset).toArray(),
                        slot < laid.inside() ? slot + 1 : -slot - 1))
            .toList();
    SlotAssignment.assign(rows, layout.followers, slots);
    hullSlots = laid;
    fitted = layout.isFitted();
  }

  private void layShape(double[] rows, SlotLayout layout, boolean afresh) {
    List<Slot> slots = layout.ofShape(angle);
    if (afresh) {
      SlotAssignment.assign(rows, layout.followers, slots);
    } else {
      SlotAssignment.reassign(rows, layout.followers, slots, rules.tolerance() / 1000);
    }
    hullSlots = null;
    fitted = layout.isFitted();
  }

  private void dealUnfitted(double[] rows) {
    int[] followers = SlotLayout.followers(rows, false).toArray();
    List<double[]> slots =
        SlotLayout.unfitted(settings, followers.length, rules.spacing(settings), angle);
    SlotAssignment.assign(rows, followers, slots.stream().map(slot -> new Slot(slot, 0)).toList());
    hullSlots = null;
    reviewed = LeaderStates.NONE;
  }

  /** Whether a follower has a slot in a hull, and is inside that hull. */
  boolean holds(double[] rows, int follower) {
    if (!Body.kind(rows, follower).follows() || rows[follower * Body.WIDTH + Body.SLOT] <= 0) {
      return false;
    }
    ConvexHull round = hull();
    return round == null
        || round.distance(Points.minus(Body.vector(rows, follower, Body.POSITION), leaders.mean()))
            < rules.widestKeep() / 2;
  }

  /** Null with no leader. Threads that ask at once may each make it, to the same effect. */
  private @Nullable ConvexHull hull() {
    int[] ranks = hull == null ? leaders.ranks() : new int[0];
    if (ranks.length > 0) {
      LeaderStates centred = leaders.centred(0);
      hull =
          new ConvexHull(Arrays.stream(ranks).mapToObj(centred::place).toArray(double[][]::new), 3);
    }
    return hull;
  }

  /** Sets a vector to where a follower's slot truly is. */
  Vector3 slot(double[] rows, int follower, Vector3 into) {
    return into.read(rows, follower, Body.OFFSET).add(1, mean);
  }

  /** Whether there is a place for the holder of a slot to go to. */
  boolean hasPlace(double[] rows, int holder) {
    return hullSlots != null || !Body.lacksRoom(rows, holder);
  }

  /** Sets a vector to where a follower's slot is, if the leaders are as it has heard. */
  Vector3 locate(double[] rows, int holder, LeaderStates heard, Vector3 into) {
    heard.mean(into);
    Vector3 own = new Vector3();
    int slot = hullSlot(rows, holder);
    if (slot >= 0) {
      requireNonNull(hullSlots).offset(slot, heard, into, own);
    } else if (turns()) {
      own.set(
          Points.turned(
              Body.vector(rows, holder, Body.OFFSET), heard.turnFrom(first, into) - angle));
    } else {
      own.read(rows, holder, Body.OFFSET);
    }
    return into.add(1, own);
  }
}
