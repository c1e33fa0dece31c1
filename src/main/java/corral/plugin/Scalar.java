package corral.plugin;

/** A field of one number in a {@link Layout}. */
public final class Scalar {
  private final Layout layout;
  private final int offset;

  Scalar(Layout layout, int offset) {
    this.layout = layout;
    this.offset = offset;
  }

  public double get() {
    return layout.values[layout.base + offset];
  }

  public void set(double value) {
    layout.values[layout.base + offset] = value;
  }

  public void add(double term) {
    layout.values[layout.base + offset] += term;
  }
}
