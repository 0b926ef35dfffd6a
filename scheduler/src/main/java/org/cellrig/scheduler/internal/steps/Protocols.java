package org.cellrig.scheduler.internal.steps;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;

/** What can be told about a protocol without running it. */
public final class Protocols {
  private Protocols() {}

  /** What the steps do, as text that does not depend on how or where they were written. */
  public static String meaning(List<Step> steps) {
    StringBuilder text = new StringBuilder();
    for (Step step : steps) {
      if (step instanceof Step.Loop loop) {
        text.append(loop.times())
            .append(loop.until())
            .append('(')
            .append(meaning(loop.body()))
            .append(')');
      } else if (step instanceof Step.Chamber chamber) {
        text.append(chamber.temperatureC()).append('/').append(chamber.soakS());
      } else if (step instanceof Step.Cell cell) {
        text.append(
            cell.drive() instanceof Drive.Profile profile
                ? List.of(
                    Arrays.hashCode(profile.timesS()),
                    Arrays.hashCode(profile.values()),
                    profile.inWatts())
                : cell.drive());
        text.append(cell.ends())
            .append(cell.periodS())
            .append(waitsForPerson(cell) ? cell.text() : "");
      }
      text.append(';');
    }
    return text.toString();
  }

  public static boolean waitsForPerson(Step step) {
    return step instanceof Step.Cell cell && cell.ends().contains(new End.Resumed());
  }

  public static boolean setsChamber(List<Step> steps) {
    return Step.leaves(steps).stream().anyMatch(Step.Chamber.class::isInstance);
  }

  /**
   * Whether its first current leads to the same state from any other, so that it can be begun
   * again. One that opens with an amount would give that amount twice.
   */
  public static boolean startsFromKnownState(List<Step> steps, double capacityAh) {
    return driven(steps)
        .findFirst()
        .map(
            step ->
                step.ends().stream().noneMatch(end -> stopsShort(step.drive(), end, capacityAh)))
        .orElse(true);
  }

  /** Whether each of its currents moves a given amount, so that errors in them would add up. */
  public static boolean movesByAmounts(List<Step> steps) {
    return driven(steps)
        .allMatch(
            step ->
                !(step.drive() instanceof Drive.Profile || step.drive() instanceof Drive.Voltage)
                    && step.ends().stream()
                        .anyMatch(
                            end -> end instanceof End.SocMoved || end instanceof End.ChargeMoved)
                    && step.ends().stream()
                        .noneMatch(
                            end ->
                                end instanceof End.Full
                                    || end instanceof End.Empty
                                    || end instanceof End.VoltageAbove
                                    || end instanceof End.VoltageBelow));
  }

  /** The steps that move charge. */
  public static Stream<Step.Cell> driven(List<Step> steps) {
    return Step.leaves(steps).stream()
        .filter(Step.Cell.class::isInstance)
        .map(Step.Cell.class::cast)
        .filter(step -> !(step.drive() instanceof Drive.Rest));
  }

  private static boolean stopsShort(Drive drive, End end, double capacityAh) {
    double currentA =
        drive instanceof Drive.Current current
            ? current.currentA()
            : drive instanceof Drive.CurrentThenHold hold ? hold.currentA() : 0;
    return (end instanceof End.Time time
            && Math.abs(currentA) * time.durationS() / 3600 < capacityAh)
        || (end instanceof End.ChargeMoved moved && moved.chargeAh() < capacityAh)
        || (end instanceof End.SocMoved share && share.fraction() < 1);
  }
}
