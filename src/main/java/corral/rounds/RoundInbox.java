package corral.rounds;

import corral.plugin.Inbox;
import corral.plugin.Vector;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A window on the messages of the round before, which is moved from member to member. */
final class RoundInbox implements Inbox {
  private final Wiring wiring;
  private final Losses losses;
  private final int[] slots;
  private final double[] weights;
  private final int messageSize;
  private double[] values = {};
  private boolean[] sent = {};
  private Map<Long, double[]> addressed = Map.of();
  private boolean anyAddressed;
  private long round;
  private int member;
  private int first;
  private int size;

  RoundInbox(Wiring wiring, Losses losses, int messageSize) {
    this.losses = losses;
    this.wiring = wiring;
    this.slots = wiring.slots();
    this.weights = wiring.weights();
    this.messageSize = messageSize;
  }

  void open(Messages messages, long now) {
    round = now;
    values = messages.values();
    sent = messages.sent();
    addressed = messages.addressed();
    anyAddressed = !addressed.isEmpty();
  }

  void moveTo(int next) {
    member = next;
    first = wiring.start()[next];
    size = wiring.start()[next + 1] - first;
  }

  @Override
  public int self() {
    return wiring.agents()[member];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int sender(int link) {
    return wiring.agents()[slot(link)];
  }

  @Override
  public double weight(int link) {
    int edge = first + Objects.checkIndex(link, size);
    return weights.length == 0 ? 0 : weights[edge];
  }

  @Override
  public boolean has(int link) {
    return (sent[slot(link)] || addressed(link) != null) && !losses.loses(first + link, round);
  }

  @Override
  public boolean isLeader(int link) {
    return sender(link) >= wiring.firstLeader();
  }

  private double @Nullable [] addressed(int link) {
    return anyAddressed ? addressed.get(Messages.link(sender(link), self())) : null;
  }

  @Override
  public void read(int link, Vector into) {
    Objects.checkFromIndexSize(0, into.length(), messageSize);
    if (losses.any() && !has(link)) {
      into.fill(0);
      return;
    }
    double[] own = addressed(link);
    into.copyFrom(own != null ? own : values, own != null ? 0 : slot(link) * messageSize);
  }

  @Override
  public void weightedSum(Vector sum) {
    int count = sum.length();
    if (count > messageSize || weights.length < slots.length) {
      throw new IllegalStateException(
          count > messageSize
              ? "the vector is longer than a message"
              : "the links have no weights; see usesWeights()");
    }
    if (anyAddressed || losses.any()) {
      LinkSums.weighted(this, sum);
      return;
    }
    // Three numbers a pass keeps the sums in registers, and is one pass for agents in a plane.
    if (count == 3) {
      sumThree(sum, 0);
      return;
    }
    int index = 0;
    for (; index + 3 <= count; index += 3) {
      sumThree(sum, index);
    }
    for (; index < count; index++) {
      double one = 0;
      for (int edge = first; edge < first + size; edge++) {
        one += weights[edge] * values[slots[edge] * messageSize + index];
      }
      sum.set(index, one);
    }
  }

  private void sumThree(Vector sum, int index) {
    double one = 0;
    double two = 0;
    double three = 0;
    // With != the compiler does not split the loop in three, which costs more than a few links do.
    for (int edge = first, end = first + size; edge != end; edge++) {
      int at = slots[edge] * messageSize + index;
      double weight = weights[edge];
      three += weight * values[at + 2];
      two += weight * values[at + 1];
      one += weight * values[at];
    }
    sum.set(index + 2, three);
    sum.set(index + 1, two);
    sum.set(index, one);
  }

  private int slot(int link) {
    return slots[first + Objects.checkIndex(link, size)];
  }
}
