package org.cellrig.drivers.simulated;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.trouble.Trouble;

/** The troubles that one channel or chamber has. Its chamber's lock guards it. */
final class Troubles {
  private final String name;
  private final EnumSet<Trouble> possible;
  private final EnumSet<Trouble> present = EnumSet.noneOf(Trouble.class);

  Troubles(String name, Trouble first, Trouble... others) {
    this.name = name;
    possible = EnumSet.of(first, others);
  }

  Set<Trouble> possible() {
    return EnumSet.copyOf(possible);
  }

  Set<Trouble> present() {
    return EnumSet.copyOf(present);
  }

  boolean has(Trouble trouble) {
    return present.contains(trouble);
  }

  void set(Trouble trouble, boolean isPresent) {
    if (!possible.contains(trouble)) {
      String choices = possible.stream().map(Trouble::label).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          name + " cannot have the trouble " + trouble.label() + ". It can have: " + choices);
    }
    if (isPresent) {
      present.add(trouble);
    } else {
      present.remove(trouble);
    }
  }

  void requireLink() throws InstrumentException {
    if (has(Trouble.LOST_LINK)) {
      throw new InstrumentException(
          InstrumentException.Kind.LINK_LOST, name + " does not answer (a simulated lost link)");
    }
  }
}
