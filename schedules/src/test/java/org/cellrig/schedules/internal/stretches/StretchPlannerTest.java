package org.cellrig.schedules.internal.stretches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.translation.Action;
import org.cellrig.schedules.internal.translation.CellState;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Line;
import org.cellrig.schedules.internal.translation.Refusal;
import org.cellrig.schedules.internal.translation.Target;
import org.junit.jupiter.api.Test;

class StretchPlannerTest {
  private static final Place PLACE = new Place("mine.yaml", 3);
  private static final Target NEWARE =
      new Target(
          Dialect.NEWARE,
          new CellType(
              "cell", 2, 4.2, 2.75, 0.1, new CellType.TripLimits(2.5, 4.3, 3, 6, 0, 60, 2)),
          new Campaign.Logging(1, 30, 0.005, 0.02),
          2,
          true,
          false);

  private static final Step.Cell DOWN =
      step("down", new Drive.Current(-1), new End.SocMoved(0.1), new End.Empty());
  private static final Step.Cell REST = step("rest", new Drive.Rest(), new End.Time(180));
  private static final Step.Cell PULSE = step("pulse", new Drive.Current(-2), new End.Time(10));
  private static final Step.Cell FILL = step("fill", new Drive.CurrentThenHold(1), new End.Full());

  private static Step.Cell step(String text, Drive drive, End... ends) {
    return new Step.Cell(text, drive, List.of(ends), OptionalDouble.empty(), PLACE);
  }

  private static Step untilEmpty(Step... body) {
    return new Step.Loop(List.of(body), OptionalLong.empty(), List.of(new End.Empty()), PLACE);
  }

  private static Stretch from(Position position, double elapsedS, double movedAh) {
    return new StretchPlanner("", NEWARE, new CellState(0.5, 3.7, 0, 5))
        .from(position, elapsedS, movedAh);
  }

  private static String textOf(Stretch stretch) {
    List<String> words = new ArrayList<>();
    for (Line line : stretch.schedule().lines()) {
      words.add(
          line instanceof Line.Timed timed
              ? Refusal.textOf(timed.action().source())
              : "x" + ((Line.LoopEnd) line).passes());
    }
    return String.join(" ", words.subList(1, words.size()));
  }

  @Test
  void endsAFileAfterTheRestThatFollowsADecidingStep() {
    List<Step> protocol = List.of(FILL, untilEmpty(DOWN, REST, PULSE, REST), REST);
    Stretch first = from(Position.first(protocol), 0, 0);
    assertThat(textOf(first)).isEqualTo("fill down rest");
    assertThat(first.endsOnSpareRest()).isTrue();
    assertThat(textOf(from(first.seam().orElseThrow().next(), 0, 0)))
        .isEqualTo("pulse rest down rest");
    assertThat(StretchPlanner.seams(protocol, NEWARE, 5))
        .singleElement()
        .asString()
        .contains("after 'rest'", "the loop at mine.yaml:3");
  }

  @Test
  void keepsTheRemainingCyclesAsALoopAfterTheRestOfAStep() {
    Position start = Position.first(List.of(DOWN, REST, FILL)).inCycles(50);
    assertThat(textOf(from(start, 0, 0))).isEqualTo("down rest fill x50");
    Stretch resumed = from(start, 100, -0.05);
    assertThat(textOf(resumed)).isEqualTo("down rest fill down rest fill x49");
    assertThat(resumed.schedule().actions().get(1).limit(Action.Quantity.CHARGE)).isEqualTo(0.15);
    assertThat(resumed.seam()).isEmpty();
  }

  @Test
  void cutsALongProtocolOnlyAfterARest() {
    List<Step> protocol = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      protocol.addAll(List.of(PULSE, PULSE, PULSE, PULSE, REST));
    }
    Stretch first = from(Position.first(protocol), 0, 0);
    assertThat(first.schedule().lines()).hasSize(251);
    assertThat(textOf(first)).endsWith("rest");
  }

  @Test
  void cutsWhereOnlyCellrigKnowsTheSocAndWhereTheChamberIsSet() {
    Step toVoltage = step("to 3.6 V", new Drive.Current(-1), new End.VoltageBelow(3.6));
    Step toSoc = step("to 20 %", new Drive.Current(-1), new End.SocBelow(0.2));
    List<Step> protocol =
        List.of(toVoltage, REST, toSoc, new Step.Chamber("warm", 40, 0, PLACE), PULSE);
    assertThat(textOf(from(Position.first(protocol), 0, 0))).isEqualTo("to 3.6 V rest");
    assertThat(StretchPlanner.seams(protocol, NEWARE, 5))
        .hasSize(2)
        .last()
        .asString()
        .contains("chamber");
  }

  @Test
  void refusesACutBesideAPulseAndAStepThatNoFileCanHold() {
    assertThatThrownBy(
            () -> StretchPlanner.seams(List.of(untilEmpty(DOWN, PULSE, REST)), NEWARE, 5))
        .hasMessageContainingAll("mine.yaml:3: 'down'", "beside a pulse", "Put a rest after");
    Step power = step("power", new Drive.Power(-3), new End.Time(600));
    assertThatThrownBy(
            () -> StretchPlanner.seams(List.of(untilEmpty(DOWN, REST), REST, power), NEWARE, 5))
        .hasMessageContaining("'power'");
  }
}
