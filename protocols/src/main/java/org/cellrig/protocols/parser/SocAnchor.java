package org.cellrig.protocols.parser;

import java.util.List;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Spelling;

/** Follows steps in the order that they run, and refuses an end on SOC while SOC is unknown. */
final class SocAnchor {
  private final Ratings cell;
  private boolean known;

  SocAnchor(Ratings cell) {
    this.cell = cell;
  }

  void follow(List<Step> steps) {
    for (Step step : steps) {
      if (known) {
        return;
      }
      if (step instanceof Step.Loop loop) {
        follow(loop.body());
        known |= loop.until().stream().anyMatch(this::isCutOff);
      } else if (step instanceof Step.Cell driven) {
        requireNoSoc(driven);
        known = reachesCutOff(driven);
      }
    }
  }

  private static void requireNoSoc(Step.Cell step) {
    if (step.ends().stream()
        .anyMatch(end -> end instanceof End.SocAbove || end instanceof End.SocBelow)) {
      throw new FileFormatException(
          step.place(),
          Spelling.quote(step.text())
              + ": the SOC is unknown until the cell has been full or empty. Put"
              + " '- use: full-charge' before this, or move by an amount, as in 'for 20% SOC'");
    }
  }

  private boolean reachesCutOff(Step.Cell step) {
    if (step.drive() instanceof Drive.Voltage hold) {
      return hold.voltageV() == cell.fullV() || hold.voltageV() == cell.emptyV();
    }
    int direction = Movement.direction(step.drive());
    boolean stopsShort =
        step.ends().stream()
            .anyMatch(end -> Movement.direction(end) == direction && !isCutOff(end));
    return !stopsShort && Movement.of(step, cell).towards(direction) >= cell.capacityAh();
  }

  private boolean isCutOff(End end) {
    return end instanceof End.Full
        || end instanceof End.Empty
        || end.equals(new End.VoltageAbove(cell.fullV()))
        || end.equals(new End.VoltageBelow(cell.emptyV()));
  }
}
