package corral.rounds;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.plugin.Vector;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stepper for links that are fixed, and deliver in the next round or never.
 *
 * <p>A round reads its messages from one buffer and writes its own to another. The leaders go
 * first, and then the followers that other shards hear, so that their messages can travel while the
 * rest step.
 */
public final class Superstep implements Stepper {
  private final ProgramSpec spec;
  private final AgentProgram program;
  private final Wiring wiring;
  private final Losses losses;
  private final AgentStore store;
  private final RoundInbox inbox;
  private final RoundOutbox outbox;
  private final Vector report;
  private final Kernel.@Nullable Factory kernel;
  private final int[] keys;
  private final int[] followers;

  /** The members in the order in which they step, and how many of the first make up the border. */
  private final int[] order;

  private final int border;
  private final Deque<double[]> spares = new ArrayDeque<>();
  private InitialValues allInitialValues;
  private Messages heard;
  private Messages said;
  private long round;
  private int cursor;
  private double[] reports;
  private Traffic traffic;

  /**
   * A superstep at rest.
   *
   * @param cursor how many members have stepped
   * @param buffers what is heard and what is said; empty before round 0
   * @param traffic since the last report
   */
  @JsonTypeName("Fixed")
  public record Saved(
      @JsonProperty("program") ProgramSpec program,
      @JsonProperty("wiring") Wiring wiring,
      @JsonProperty("briefings") InitialValues allInitialValues,
      @JsonProperty("round") long round,
      @JsonProperty("cursor") int cursor,
      @JsonProperty("buffers") List<Messages> buffers,
      @JsonProperty("reports") double[] reports,
      @JsonProperty("traffic") Traffic traffic)
      implements Position {

    /** Before round 0, with each agent's initial values. */
    public static Saved first(
        ProgramSpec program, Wiring wiring, IntFunction<double[]> allInitialValues) {
      return new Saved(
          program,
          wiring,
          InitialValues.of(wiring, allInitialValues),
          0,
          0,
          List.of(),
          new double[0],
          Traffic.NONE);
    }

    @Override
    public int[] keys() {
      return Arrays.copyOf(wiring.agents(), wiring.members());
    }

    @Override
    public Stepper resume(Function<ProgramSpec, AgentProgram> programs, AgentStore store) {
      return new Superstep(programs.apply(program), store, this);
    }
  }

  private Superstep(AgentProgram program, AgentStore store, Saved saved) {
    this.program = program;
    this.store = store;
    spec = saved.program();
    wiring = saved.wiring();
    allInitialValues = saved.allInitialValues();
    losses = new Losses(wiring);
    inbox = new RoundInbox(wiring, losses, program.messageSize());
    outbox = new RoundOutbox(wiring, program.messageSize());
    report = program.report();
    kernel = program.kernel();
    round = saved.round();
    cursor = saved.cursor();
    heard = buffer(saved, 0);
    said = buffer(saved, 1);
    reports = saved.reports().clone();
    traffic = saved.traffic();
    keys = saved.keys();
    followers = Arrays.copyOf(wiring.agents(), wiring.followers());
    BitSet heardOutside = new BitSet();
    wiring.exports().values().forEach(slots -> Arrays.stream(slots).forEach(heardOutside::set));
    heardOutside.clear(wiring.followers(), wiring.members());
    border = leaders() + heardOutside.cardinality();
    order =
        Stream.of(
                IntStream.range(wiring.followers(), wiring.members()),
                heardOutside.stream(),
                IntStream.range(0, wiring.followers()).filter(member -> !heardOutside.get(member)))
            .flatMapToInt(part -> part)
            .toArray();
  }

  private Messages buffer(Saved saved, int which) {
    return saved.buffers().isEmpty()
        ? Messages.silent(wiring.agents().length, program.messageSize())
        : saved.buffers().get(which).copy();
  }

  private int leaders() {
    return wiring.members() - wiring.followers();
  }

  @Override
  public Position position() {
    return new Saved(
        spec,
        wiring,
        allInitialValues,
        round,
        cursor,
        List.of(heard.copy(), said.copy()),
        reports.clone(),
        traffic);
  }

  @Override
  public int[] keys() {
    return keys;
  }

  @Override
  public int messageSize() {
    return program.messageSize();
  }

  @Override
  public long round() {
    return round;
  }

  @Override
  public boolean underWay() {
    return cursor > 0;
  }

  @Override
  public int bundlesDue() {
    return round == 0 ? 0 : wiring.imports().size();
  }

  @Override
  public void hear(int shard, Messages bundle) {
    int[] slots = requireNonNull(wiring.imports().get(shard));
    int size = program.messageSize();
    double[] values = heard.values();
    int from = 0;
    for (int sender = 0; sender < slots.length; sender++) {
      boolean sent = bundle.sent()[sender];
      heard.sent()[slots[sender]] = sent;
      for (int at = slots[sender] * size, end = at + size; at < end; at++) {
        values[at] = sent ? bundle.values()[from++] : 0;
      }
    }
    heard.addressed().putAll(bundle.addressed());
  }

  @Override
  public int currentAgent() {
    return inbox.self();
  }

  @Override
  public boolean step(int count) {
    boolean begins = cursor == 0;
    if (begins && reporting()) {
      reports = spares.isEmpty() ? new double[wiring.followers() * report.length()] : spares.pop();
    }
    // Two more rounds put a leader's silence in both buffers.
    if (begins && round - 2 > program.leadersSilentAfter()) {
      cursor = leaders();
    }
    int from = cursor;
    int to = Math.min(order.length, from + count);
    int byKernel = kernel == null || round == 0 ? to : Math.min(to, Math.max(from, leaders()));
    inbox.open(heard, round);
    outbox.write(said);
    stepEach(from, byKernel);
    if (kernel != null && byKernel < to) {
      Kernel.Round arrays =
          new Kernel.Round(round, wiring, losses, heard.values(), said.values(), reports);
      store.update(order, byKernel, to, kernel.of(arrays));
      outbox.markSent(order, byKernel, to);
    }
    cursor = to;
    traffic = traffic.plus(outbox.takeTraffic());
    return (begins || from < border) && to >= border && !wiring.exports().isEmpty();
  }

  private void stepEach(int from, int to) {
    boolean reporting = reporting();
    AgentStore.Step step =
        (member, state) -> {
          inbox.moveTo(member);
          outbox.moveTo(member);
          double[] kept = state;
          if (round == 0) {
            kept = program.start(allInitialValues.of(member), inbox, outbox);
          } else {
            program.load(state);
            program.step(round, inbox, outbox);
          }
          outbox.finish();
          if (reporting && member < wiring.followers()) {
            report.copyTo(reports, member * report.length());
          }
          return kept;
        };
    for (int at = from; at < to; at++) {
      store.update(order[at], step);
    }
  }

  @Override
  public void reuse(double[] values) {
    spares.push(values);
  }

  @Override
  public boolean complete() {
    return cursor == order.length;
  }

  @Override
  public Map<Integer, Messages> bundles() {
    Map<Integer, Messages> bundles = new TreeMap<>();
    wiring.exports().forEach((shard, slots) -> bundles.put(shard, bundle(slots)));
    return bundles;
  }

  /** Silent senders take no room. */
  private Messages bundle(int[] slots) {
    int size = program.messageSize();
    boolean[] sent = new boolean[slots.length];
    double[] values = new double[slots.length * size];
    int to = 0;
    for (int sender = 0; sender < slots.length; sender++) {
      sent[sender] = said.sent()[slots[sender]];
      for (int at = slots[sender] * size, end = at + size; sent[sender] && at < end; at++) {
        values[to++] = said.values()[at];
      }
    }
    Map<Long, double[]> addressed = new HashMap<>(said.addressed());
    addressed.keySet().removeIf(link -> Arrays.binarySearch(slots, memberOf(link)) < 0);
    return new Messages(to == values.length ? values : Arrays.copyOf(values, to), sent, addressed);
  }

  private int memberOf(long link) {
    return Arrays.binarySearch(wiring.agents(), 0, wiring.members(), Messages.senderOf(link));
  }

  @Override
  public @Nullable Report next() {
    Report done = null;
    if (reporting()) {
      Rows gathered = Rows.gather(keys, member -> member, store, program, program.gathered());
      done =
          new Report(new Rows(followers, reports), report.length(), gathered, Rows.NONE, traffic);
      reports = AgentStore.NONE;
      traffic = Traffic.NONE;
    }
    Messages spare = heard;
    heard = said;
    said = spare;
    said.addressed().clear();
    allInitialValues = InitialValues.NONE;
    round++;
    cursor = 0;
    return done;
  }

  private boolean reporting() {
    return round % program.roundsPerReport() == 0;
  }
}
