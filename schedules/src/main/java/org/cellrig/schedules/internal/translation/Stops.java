package org.cellrig.schedules.internal.translation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.cellrig.schedules.internal.translation.Action.Quantity;
import org.cellrig.schedules.internal.translation.Action.Stop;

/** The ends of one step. Of two of a kind it keeps the one that is met first. */
final class Stops {
  /** Sums of SOC differ in their last digits, which must not make two passes differ. */
  private static final MathContext DIGITS = new MathContext(9);

  private final Map<Quantity, Stop> nearest = new EnumMap<>(Quantity.class);

  void add(Quantity quantity, double exact, int loopsLeft) {
    double value = new BigDecimal(exact, DIGITS).doubleValue();
    boolean falls = quantity == Quantity.VOLTAGE_BELOW || quantity == Quantity.CURRENT_BELOW;
    nearest.merge(
        quantity,
        new Stop(quantity, value, loopsLeft, false),
        (old, added) -> {
          if (old.value() == added.value()) {
            return added.loopsLeft() > old.loopsLeft() ? added : old;
          }
          return (added.value() > old.value()) == falls ? added : old;
        });
  }

  boolean has(Quantity quantity) {
    return nearest.containsKey(quantity);
  }

  /** The value of a stop, or NaN. */
  double limit(Quantity quantity) {
    Stop stop = nearest.get(quantity);
    return stop == null ? Double.NaN : stop.value();
  }

  List<Stop> list() {
    return List.copyOf(nearest.values());
  }
}
