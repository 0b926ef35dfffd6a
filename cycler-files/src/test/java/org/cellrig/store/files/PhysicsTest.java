package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.store.files.Texts.HEADER;
import static org.cellrig.store.files.Texts.ROWS;
import static org.cellrig.store.files.Texts.amperes;
import static org.cellrig.store.files.Texts.netAh;
import static org.cellrig.store.files.Texts.read;
import static org.cellrig.store.files.Texts.row;
import static org.cellrig.store.files.Texts.step;
import static org.cellrig.store.files.Texts.table;
import static org.cellrig.store.files.Texts.volts;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.ReadOptions.DateOrder;
import org.cellrig.store.files.ReadOptions.Sign;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;

class PhysicsTest {
  private static final Read CLEAN = read(Texts.cycle());

  private static String spoilt(
      IntFunction<Object> time, IntToDoubleFunction voltage, IntToDoubleFunction current) {
    return table(
        HEADER,
        ROWS,
        k ->
            row("%s,%.4f,%.4f", time.apply(k), voltage.applyAsDouble(k), current.applyAsDouble(k)));
  }

  private static Read timed(IntFunction<Object> time) {
    return read(spoilt(time, Texts::volts, Texts::amperes));
  }

  private static Read with(String headings, IntFunction<Object> more) {
    return read(
        table(
            HEADER + "," + headings,
            ROWS,
            k -> row("%d,%.4f,%.4f,%s", 10 * k, volts(k), amperes(k), more.apply(k))));
  }

  private static void assertRepaired(Read file, String warning) {
    assertThat(file.samples()).isEqualTo(CLEAN.samples());
    assertThat(file.warnings()).contains(warning);
  }

  @Test
  void aCleanFileHasStepsAndNoWarnings() {
    assertThat(CLEAN.warnings()).isEmpty();
    assertThat(CLEAN.steps())
        .extracting(CyclerFile.Step::instruction)
        .containsExactly("Rest", "Charge at 1.2 A", "Rest", "Discharge at 1.2 A");
    assertThat(CLEAN.steps().get(1).chargeAh()).isCloseTo(0.5, within(1e-9));
    assertThat(CLEAN.steps())
        .extracting(CyclerFile.Step::endReason)
        .endsWith("not recorded", "end of file");
  }

  @Test
  void cyclesAreCountedFromTheFirstChargeAfterADischarge() {
    Read file =
        read(
            table(
                HEADER,
                3 * ROWS,
                k -> row("%d,%.4f,%.1f", 10 * k, volts(k % ROWS), amperes(k % ROWS))));
    assertThat(file.steps())
        .extracting(CyclerFile.Step::cycle)
        .containsExactly(1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3);
  }

  @Test
  void thousandsOfVoltsAreMillivolts() {
    Read file = read(spoilt(k -> 10 * k, k -> 1000 * volts(k), Texts::amperes));
    assertThat(file.summary().vMax()).isCloseTo(4.06, within(1e-9));
    assertThat(file.warnings()).contains("read as mV");
    assertThatThrownBy(() -> read("time,voltage,current\n0,3600,0\n1,3650,500\n"))
        .hasMessageContaining("--unit current=mA");
  }

  @Test
  void theVoltageSaysWhichWayTheCurrentFlowed() {
    String reversed = spoilt(k -> 10 * k, Texts::volts, k -> -amperes(k));
    assertRepaired(read(reversed), "sign was reversed");
    assertRepaired(
        read(spoilt(k -> 10 * k, Texts::volts, k -> Math.abs(amperes(k)))), "has no sign");
    Read insisted =
        read(reversed, new ReadOptions(Map.of(), Map.of(), Sign.CHARGE, null, null, null, null));
    assertThat(insisted.last().currentA()).isEqualTo(1.2);
    assertThat(insisted.warnings()).contains("sign may be wrong");
  }

  @Test
  void aVoltageThatRecoversUnderALighterLoadIsNoCharge() {
    IntToDoubleFunction voltage = k -> k < 200 ? 4 - k / 250.0 : 3.3 + (k - 200) / 2000.0;
    Read file = read(spoilt(k -> 10 * k, voltage, k -> k < 200 ? -3 : -0.3));
    assertThat(file.summary().chargeAh()).isZero();
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void daylightSavingIsTakenOutOfAWallClock() {
    LocalDateTime autumn = LocalDateTime.of(2024, 10, 27, 2, 30);
    assertRepaired(
        timed(k -> autumn.plusSeconds(10L * k - (k >= 180 ? 3600 : 0))), "daylight saving");
    LocalDateTime spring = LocalDateTime.of(2024, 3, 31, 1, 30);
    assertRepaired(
        timed(k -> spring.plusSeconds(10L * k + (k >= 180 ? 3600 : 0))), "daylight saving");
    assertRepaired(
        with("Date", k -> spring.plusSeconds(10L * k + (k >= 180 ? 3600 : 0))), "daylight saving");
    assertThat(
            timed(k -> spring.plusDays(2).plusSeconds(10L * k + (k >= 180 ? 3600 : 0))).warnings())
        .contains("gap");
  }

  @Test
  void datesThatCouldBeEitherWayRoundNeedTheFlag() {
    String text = "Date,Voltage (V),Current (A)\n01/02/2024 08:00,3.6,0\n01/05/2024 08:00,3.6,0\n";
    assertThatThrownBy(() -> read(text)).hasMessageContaining("--dates dmy");
    ReadOptions monthFirst =
        new ReadOptions(Map.of(), Map.of(), null, null, DateOrder.MDY, null, null);
    assertThat(read(text, monthFirst).summary().durationS()).isEqualTo(3 * 86_400);
  }

  @Test
  void aGapIsNeverIntegratedAcross() {
    Read file = timed(k -> 10 * k + (k >= 100 ? 5000 : 0));
    assertThat(file.samples())
        .filteredOn(Sample::afterGap)
        .containsExactly(file.samples().get(100));
    assertThat(file.summary().chargeAh())
        .isCloseTo(CLEAN.summary().chargeAh() - 12 / 3600.0, within(1e-9));
    assertThat(file.steps().get(1).chargeAh()).isCloseTo(0.5 - 12 / 3600.0, within(1e-9));
    assertThat(file.warnings()).contains("line 102: 5010 s");
  }

  @Test
  void timeThatRestartsGoesOnAfterAGap() {
    Read file = timed(k -> 10 * (k % 120));
    assertThat(file.summary().durationS()).isEqualTo(3990);
    assertThat(file.samples()).filteredOn(Sample::afterGap).hasSize(3);
  }

  @Test
  void oneTimeOutOfLineMovesNoOther() {
    for (int wrong : new int[] {3, 99_999}) {
      Read file = timed(k -> k == 100 ? wrong : 10 * k);
      assertThat(file.samples().subList(101, ROWS)).isEqualTo(CLEAN.samples().subList(101, ROWS));
      assertThat(file.warnings()).contains("line 102");
    }
    assertThat(timed(k -> 10 * (k == 100 ? 99 : k)).warnings()).contains("time repeats");
  }

  @Test
  void rowsThatComeTwiceOrUpsideDownArePutRight() {
    List<String> lines = Texts.cycle().lines().skip(1).toList();
    assertRepaired(
        read(table(HEADER, ROWS + 30, k -> lines.get(k < 130 ? k : k - 30))), "second time");
    assertRepaired(read(table(HEADER, ROWS, k -> lines.get(ROWS - 1 - k))), "turned round");
  }

  @Test
  void overflowMarkersAreLeftOut() {
    for (double marker : new double[] {3.4e38, -9.9e37, -9999, 65_535}) {
      Read file = read(spoilt(k -> 10 * k, Texts::volts, k -> k == 100 ? marker : amperes(k)));
      assertThat(file.summary().iMaxA()).isEqualTo(1.2).isEqualTo(-file.summary().iMinA());
      assertThat(file.warnings()).contains("overflow", "line 102");
    }
  }

  @Test
  void aDeadSensorGivesWayToALiveOne() {
    assertRepaired(with("Temp 1", k -> -2501.7), "dead sensor");
    assertThat(with("Temp 1,Temp 2 (F)", k -> "-2501.7,77").last().temperatureC()).isEqualTo(25);
    assertThat(with("Temp", k -> k == 9 ? -127 : 25).samples().get(9).temperatureC()).isNaN();
  }

  @Test
  void countersOfEveryKindBecomeOneNetCount() {
    IntToDoubleFunction perStep = k -> step(k) == 2 ? netAh(k) : step(k) == 4 ? 0.5 - netAh(k) : 0;
    for (Read file :
        List.of(
            with("Capacity (Ah)", Texts::netAh),
            with("Capacity (Ah)", k -> -netAh(k)),
            with("Capacity (mAh)", k -> 1000 * perStep.applyAsDouble(k)),
            with("Capacity (Ah)", k -> Math.signum(amperes(k)) * perStep.applyAsDouble(k)),
            with("Capacity (Ah)", k -> k < 250 ? netAh(k) : 1 - netAh(k)),
            with(
                "Charge Capacity (Ah),Discharge Capacity (Ah)",
                k -> k < 250 ? netAh(k) + ",0" : "0," + (0.5 - netAh(k))))) {
      for (int k = 0; k < ROWS; k++) {
        assertThat(file.samples().get(k).counterAh()).isCloseTo(netAh(k), within(1e-9));
      }
    }
  }

  @Test
  void aCounterThatDisagreesIsNotUsed() {
    assertRepaired(with("Capacity (Ah)", k -> 1.2 * netAh(k)), "disagrees with the current");
    assertRepaired(with("Capacity (Ah)", k -> netAh(k) / 1000), "wrong unit");
  }
}
