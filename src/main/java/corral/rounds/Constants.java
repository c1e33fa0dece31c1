package corral.rounds;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Stores a record of what all agents are told alike as an array, component by component in order.
 *
 * <p>A component is an int, a long, a double or a boolean, and the last may be an array of doubles.
 * One that is added at the end reads as 0, false or empty from older state.
 */
public final class Constants {
  private Constants() {}

  public static double[] pack(Record constants) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    try {
      for (RecordComponent component : constants.getClass().getRecordComponents()) {
        var accessor = component.getAccessor();
        accessor.setAccessible(true);
        Object value = accessor.invoke(constants);
        if (value instanceof Long whole) {
          numbers.add((int) (whole >> 32)).add(whole.intValue());
        } else if (value instanceof Boolean flag) {
          numbers.add(flag ? 1 : 0);
        } else if (value instanceof double[] rest) {
          Arrays.stream(rest).forEach(numbers);
        } else {
          numbers.add(((Number) value).doubleValue());
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return numbers.build().toArray();
  }

  public static <T extends Record> T unpack(double[] numbers, Class<T> type) {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    double[] padded = Arrays.copyOf(numbers, numbers.length + 2 * types.length);
    List<Object> values = new ArrayList<>();
    int at = 0;
    for (Class<?> component : types) {
      if (component == long.class) {
        values.add((long) padded[at++] << 32 | Integer.toUnsignedLong((int) padded[at++]));
      } else if (component == int.class) {
        values.add((int) padded[at++]);
      } else if (component == boolean.class) {
        values.add(padded[at++] != 0);
      } else if (component == double.class) {
        values.add(padded[at++]);
      } else {
        values.add(Arrays.copyOfRange(numbers, Math.min(at, numbers.length), numbers.length));
      }
    }
    try {
      var constructor = type.getDeclaredConstructor(types);
      constructor.setAccessible(true);
      return constructor.newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
