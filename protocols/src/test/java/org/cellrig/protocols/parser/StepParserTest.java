package org.cellrig.protocols.parser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Stream;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StepParserTest {
  /** PyBaMM's examples hold at 1 V, so this cell is empty there. */
  private static final Ratings WIDE = new Ratings(2, 4.2, 1, 4, 10, 0, 60);

  private static Arguments row(String text, Drive drive, End... ends) {
    return arguments(text, drive, List.of(ends));
  }

  private static End time(double seconds) {
    return new End.Time(seconds);
  }

  private static Drive current(double amperes) {
    return new Drive.Current(amperes);
  }

  /** PyBaMM's meanings, with charge positive and none of its hidden time limits. */
  static Stream<Arguments> pybamm() {
    return Stream.of(
        row("Discharge at 1C for 0.5 hours", current(-2), time(1800)),
        row("Discharge at C/20 for 1h (2 minute period)", current(-0.1), time(3600)),
        row("Charge at 0.5 C for 45 minutes", current(1), time(2700)),
        row("Discharge at 1 A for 0.5 hours", current(-1), time(1800)),
        row("Charge at 200 mA for 45 minutes", current(0.2), time(2700)),
        row("Discharge at 1W for 0.5 hours", new Drive.Power(-1), time(1800)),
        row("Charge at 200mW for 45 minutes", new Drive.Power(0.2), time(2700)),
        row("Rest for 10 minutes", new Drive.Rest(), time(600)),
        row("Hold at 1V for 20 seconds", new Drive.Voltage(1), time(20)),
        row("Charge at 1 C until 4.1V", current(2), new End.VoltageAbove(4.1)),
        row("Hold at 4.1 V until 50mA", new Drive.Voltage(4.1), new End.CurrentBelow(0.05)),
        row("Hold at 3V until C/50", new Drive.Voltage(3), new End.CurrentBelow(0.04)),
        row(
            "Discharge at C/3 for 2 hours or until 2.5 V",
            current(-2.0 / 3),
            time(7200),
            new End.VoltageBelow(2.5)),
        row("Discharge at 4 Ohm for 90 sec", new Drive.Resistance(4), time(90)),
        row(
            "Discharge at 500 mOhm for 10 s (0.1 second period)",
            new Drive.Resistance(0.5),
            time(10)),
        row(
            "Hold at 4200 mV for 2 hr or until 0.05C",
            new Drive.Voltage(4.2),
            time(7200),
            new End.CurrentBelow(0.1)),
        row("Rest for 3 m", new Drive.Rest(), time(180)),
        row("Discharge at 2.5e-1 A until < 3 V", current(-0.25), new End.VoltageBelow(3)),
        row(
            "Rest for 1 hour or until > 3.4 V",
            new Drive.Rest(),
            time(3600),
            new End.VoltageAbove(3.4)),
        row(
            "Charge at 1 A for 1 h until 4.2 V",
            current(1),
            time(3600),
            new End.VoltageAbove(4.2)));
  }

  static Stream<Arguments> additions() {
    return Stream.of(
        row(
            "Charge CC-CV at 0.5C for 5% SOC or until full",
            new Drive.CurrentThenHold(1), new End.SocMoved(0.05), new End.Full()),
        row("Hold at full until C/20", new Drive.Voltage(4.2), new End.CurrentBelow(0.1)),
        row("Hold at empty until empty", new Drive.Voltage(1), new End.Empty()),
        row("Discharge at 1C until 80% SOC", current(-2), new End.SocBelow(0.8)),
        row("Charge at 1C until 80 % soc", current(2), new End.SocAbove(0.8)),
        row("Discharge at 1C until 0.5 Ah", current(-2), new End.ChargeMoved(0.5)),
        row(
            "Discharge at 1C for 500 mA.h or 1 h",
            current(-2),
            new End.ChargeMoved(0.5),
            time(3600)),
        row(
            "Charge at 1C until 4.2 V or until 50 mA",
            current(2),
            new End.VoltageAbove(4.2),
            new End.CurrentBelow(0.05)),
        row(
            "discharge AT 2c/4 UNTIL 3v or for 2 Days",
            current(-1),
            new End.VoltageBelow(3),
            time(172_800)),
        row("Charge at 50 uA for 100 ms", current(50e-6), time(0.1)),
        row("Charge at 50 \u00b5A for 1 hour 30 minutes", current(50e-6), time(5400)),
        row("Charge at 80 nA for 1h30m", current(80e-9), time(5400)),
        row("Discharge at 1 k\u03a9 for 1e+0 week", new Drive.Resistance(1000), time(604_800)));
  }

  @ParameterizedTest
  @MethodSource({"pybamm", "additions"})
  void means(String text, Drive drive, List<End> ends) {
    Step.Cell step = (Step.Cell) Sentences.parse(text, WIDE);

    assertThat(step.drive()).isEqualTo(drive);
    assertThat(step.ends()).isEqualTo(ends);
    assertThat(step.text()).isEqualTo(text);
  }

  @Test
  void readsAPeriod() {
    assertThat(Sentences.step("Discharge at C/20 for 1h (2 minute period)").periodS())
        .hasValue(120);
    assertThat(Sentences.step("Rest for 10 s (0.1 second period)").periodS()).hasValue(0.1);
    assertThat(Sentences.step("Rest for 10 s").periodS()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"25 degC", "25\u00b0C", "25 oC", "25 C", "25 deg C", "25 \u2103"})
  void setsTheChamber(String temperature) {
    String text = "Set chamber to " + temperature + " and soak for 2 hours";
    Step.Chamber step = (Step.Chamber) Sentences.parse(text, WIDE);

    assertThat(List.of(step.temperatureC(), step.soakS())).containsExactly(25.0, 7200.0);
  }

  @Test
  void aProfileRunsOnceUnlessItHasAnEnding() {
    assertThat(Sentences.step("Follow profile my drive.csv").ends()).containsExactly(time(15));
    assertThat(Sentences.step("Follow profile 'a.dat' scaled by 2 until 3 V").ends())
        .containsExactly(new End.VoltageBelow(3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          # PyBaMM accepts these, with a meaning that is unsafe on a real cell.
          Charge at -1 A for 1 hour | greater than zero
          Charge at 4.2 V for 1 hour | is a Hold
          Hold at 1 A for 1 hour | expected a voltage
          Discharge at C25 for 1 hour | C/2 for half
          Rest until 3.5 V | no direction
          Charge at 1 A until < 0.05 A | does not taper
          Rest for -5 minutes | greater than zero
          Rest for 0 seconds | greater than zero
          Restart for 1 hour | found 'Restart'
          # It refuses these too.
          Discharge at 1 A at 2 hours | 'for' or 'until'
          Do at 1 A | found 'Do'
          Run at 1 A for 2 hours | found 'Run'
          Cell Charge at 1 A for 2 hours | found 'Cell'
          Discharge at 1 B for 2 hours | unknown unit 'B'
          Discharge at 1 A for 2 years | unknown unit 'years'
          Discharge at 1C for 1 hour at 298.15oC | step of its own
          # Slips of the hand.
          Dischrage at 1C for 1 hour | Did you mean 'Discharge'?
          Rest for 5 minuets | Did you mean 'minutes'?
          Charge at 1C until ful | Did you mean 'full'?
          Charge at 500 MA for 1 hour | Did you mean 'mA'?
          Rest for 3 M | unknown unit 'M'
          Charge at 1 for 1 hour | needs its unit
          Charge at 0,5C for 1 hour | decimal point
          Charge at 1 000 mA for 1 hour | unknown unit
          Rest for 1 minute 2 hours | large units to small
          Charge at C/0 for 1 hour | too large
          Charge at 1C until 80% | 'SOC'
          Charge at 1C until 120% SOC | between 0% and 100%
          Charge at 1C for 1 hour and until full | expected 'or'
          Rest for 1 h (1 s period) twice | nothing more
          # Beyond the cell's limits.
          Charge at 2C for 10 seconds | max_charge_current, 4 A
          Discharge at 6C for 1 second | max_discharge_current, 10 A
          Discharge at 30 W for 1 hour | reaches 12 A
          Discharge at 400 mOhm for 1 hour | reaches 10.5 A
          Follow profile a.csv scaled by 4.5 | max_charge_current
          Charge at 1C until 4.3 V | beyond the cell's cut-offs
          Hold at 1 V for 20 seconds | beyond the cell's cut-offs
          Set chamber to 298 degC | trip limits
          Charge at 4 Ohm for 1 hour | only discharge
          # These might never end, or would end at once.
          Rest until > 3.5 V | Add a time
          Rest for 1 Ah | no charge moves
          Hold at 4 V for 1 Ah | die away
          Hold at 4 V for 1 h or until full | never reaches another
          Charge at 1C until empty | cannot end on their falling
          Discharge at 1C until > 3 V | cannot end on their rising
          Hold at full until > 1 A | has fallen
          Charge CC-CV at C/50 until C/20 | starts at or below
          Follow profile a.csv with discharge positive until empty | charges on the whole
          """)
  void refuses(String text, String cause) {
    assertThatThrownBy(() -> Sentences.parse(text, Sentences.CELL))
        .isInstanceOf(FileFormatException.class)
        .hasMessageStartingWith("p.yaml:7: '" + text + "'")
        .hasMessageContaining(cause)
        .satisfies(
            error -> {
              String example = error.getMessage().replaceFirst(".*Example: ", "");
              assertThat(Sentences.parse(example, Sentences.CELL)).isNotNull();
            });
  }
}
