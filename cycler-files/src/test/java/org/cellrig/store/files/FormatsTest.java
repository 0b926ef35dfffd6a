package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.store.files.Texts.amperes;
import static org.cellrig.store.files.Texts.flags;
import static org.cellrig.store.files.Texts.netAh;
import static org.cellrig.store.files.Texts.read;
import static org.cellrig.store.files.Texts.row;
import static org.cellrig.store.files.Texts.step;
import static org.cellrig.store.files.Texts.table;
import static org.cellrig.store.files.Texts.volts;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One cycle, as each maker's versions and settings would export it. */
class FormatsTest {
  private static final Pattern SLOT = Pattern.compile("<(\\w+)>");
  private static final int[] STEP_STARTS = {0, 49, 199, 249};

  private static String fill(String template, int k) {
    return SLOT.matcher(template).replaceAll(slot -> value(slot.group(1), k));
  }

  private static String value(String name, int k) {
    int seconds = 10 * k;
    int stepS = 10 * (k - STEP_STARTS[step(k) - 1]);
    LocalDateTime at = LocalDateTime.of(2024, 5, 1, 23, 30).plusSeconds(seconds);
    return switch (name) {
      case "n" -> "" + (k + 1);
      case "step" -> "" + step(k);
      case "s" -> "" + seconds;
      case "ms" -> "" + 1000 * seconds;
      case "min" -> "" + seconds / 60.0;
      case "h" -> "" + seconds / 3600.0;
      case "hms" -> row("%d:%02d:%02d.000", seconds / 3600, seconds / 60 % 60, seconds % 60);
      case "dhms" -> row("  0d %02d:%02d:%d", seconds / 3600, seconds / 60 % 60, seconds % 60);
      case "stepHms" -> row("0:%02d:%02d:000", stepS / 60, stepS % 60);
      case "iso" -> at + (at.getSecond() == 0 ? ":00" : "") + "+02:00";
      case "us" -> at.format(DateTimeFormatter.ofPattern("M/d/yyyy h:mm:ss a", Locale.US));
      case "de" -> at.format(DateTimeFormatter.ofPattern("dd.MM.yyyy HH:mm:ss", Locale.ROOT));
      case "day" -> at.toLocalDate().toString();
      case "hour" -> at.format(DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT));
      case "unix" -> "" + (1_714_000_000L + seconds);
      case "V" -> row("%.6f", volts(k));
      case "mV" -> row("%.3f", 1000 * volts(k));
      case "A" -> "" + amperes(k);
      case "mA" -> "" + 1000 * amperes(k);
      case "uA" -> "" + 1e6 * amperes(k);
      case "sizeMa" -> "" + Math.abs(1000 * amperes(k));
      case "mAh" -> "" + 1000 * netAh(k);
      case "stepMah" -> "" + Math.abs(amperes(k)) * stepS / 3.6;
      case "md" -> List.of("R", "C", "R", "D").get(step(k) - 1);
      case "type" -> List.of("Rest", "CCCV_Chg", "Rest", "CC_DChg").get(step(k) - 1);
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static void assertIsTheCycle(Read file) {
    assertThat(file.samples()).hasSize(Texts.ROWS);
    for (int k = 0; k < Texts.ROWS; k++) {
      Sample sample = file.samples().get(k);
      assertThat(sample.timeS() - file.samples().get(0).timeS()).isCloseTo(10 * k, within(1e-6));
      assertThat(sample.voltageV()).isCloseTo(volts(k), within(1e-6));
      assertThat(sample.currentA()).isCloseTo(amperes(k), within(1e-9));
      assertThat(sample.step()).isEqualTo(step(k));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          maccor ! Rec#,Cyc#,Step,Test (Min),mAmp-hr,mAmps,Volts,State ! <n>,0,<step>,<min>,<stepMah>,<sizeMa>,<V>,<md>
          maccor ! Rec,Cycle P,Cycle C,Step,Test Time (Hr),Current (mA),Voltage (V),MD ! <n>,0,1,<step>,<h>,<sizeMa>,<V>,<md>
          maccor ! Rec#,Step,TestTime,mAmps,mVolts,State ! <n>,<step>,<dhms>,<mA>,<mV>,<md>
          maccor ! Rec#,Step,TestTime,mAmp-hr,Amps,Volts ! <n>,<step>,<min>,<stepMah>,<A>,<V>
          maccor ! Rec#,Step,TestTime,Amps,Volts,DPt Time ! <n>,<step>,<h>,<A>,<V>,<us>
          arbin ! Data_Point,Date_Time,Test_Time(s),Step_Index,Cycle_Index,Voltage(V),Current(mA) ! <n>,<us>,<hms>,<step>,1,<V>,<mA>
          arbin ! Data_Point,Test_Time,Step_Index,Cycle_Index,Current,Voltage ! <n>,<s>,,,<A>,<V>
          neware ! Record Index,Status,Cycle,Step,Cur(mA),Voltage(V),Relative Time(h:min:s.ms),Absolute Time ! <n>,<type>,1,<step>,<mA>,<V>,<stepHms>,<de>
          neware ! DataPoint,Step Type,Time,Total Time,Current(μA),Voltage(mV) ! <n>,<type>,<stepHms>,<hms>,<uA>,<mV>
          neware ! Record ID,Step ID,Time(h:min:s.ms),Vol(mV),Cur(mA) ! <n>,<step>,<hms>,<mV>,<mA>
          neware ! 数据序号,工步号,时间,总时间,电流（mA）,电压(V) ! <n>,<step>,<stepHms>,<hms>,<mA>,<V>
          biologic ! Ns;time/s;|I|/A;control/mA;<Ewe>/V;<I>/mA ! <step>;<s>;0.1;7;<V>;<mA>
          biologic ! Ns;time/s;Ecell/V;I/mA ! <step>;<us>;<V>;<mA>
          biologic ! Ns;time/s;Ewe/V;(Q-Qo)/mA.h ! <step>;<s>;<V>;<mAh>
          basytec ! ~Time[h] DataSet DateTime Line Command U[V] I[mA] Cyc-Count ! <h> <n> <de> <step> x <V> <mA> 1
          digatron ! Step,Timestamp,Program Duration#s,Voltage#V,Current#A ! <step>,<iso>,<ms>,<V>,<A>
          bdf ! Test Time / ms,Voltage / V,Current / A ! <ms>,<V>,<A>
          bdf ! current_ampere,voltage_volt,test_time_millisecond ! <A>,<V>,<ms>
          generic ! time_h,current_mA,voltage_mV ! <h>,<mA>,<mV>
          generic ! millis,batt_voltage,pack_current ! <ms>,<V>,<A>
          generic ! Minutes,Volts,mAmps ! <min>,<V>,<mA>
          generic ! Time (s),WE(1).Potential (V),WE(1).Current (A) ! <s>,<V>,<A>
          generic ! T,t,I,V ! 25,<s>,<A>,<V>
          generic ! Zeit in min;Spannung in V;Strom in mA ! <min>;<V>;<mA>
          generic ! Time, s;Voltage, V;Current, mA ! <s>;<V>;<mA>
          generic ! timeSec,voltageMv,currentMa ! <s>,<mV>,<mA>
          generic ! timestamp,voltage,current ! <unix>,<V>,<A>
          generic ! timestamp,voltage,current ! <s>,<V>,<A>
          generic ! Date,Time,Voltage [V],Current [A] ! <day>,<hour>,<V>,<A>
          generic ! Time,Voltage [V],Current [A] ! <hour>,<V>,<A>
          generic ! Time,Voltage,Current ! <s> s,<mV> mV,<mA>mA
          generic ! Time (s)  Voltage (V)  Current / A ! <s>   <V>   <A>
          """)
  void spellingsUnitsAndClocks(String format, String header, String template) {
    Read file = read(table(header, Texts.ROWS, k -> fill(template, k)));
    assertThat(file.summary().format()).isEqualTo(format);
    assertIsTheCycle(file);
  }

  @Test
  void nestedRecordsTakeTheirStepAndCycleFromTheRowsAbove() {
    String header =
        "Cycle ID,Cap_Chg(mAh),Cap_DChg(mAh)\n,Step ID,Step Name,Step Time,Capacity\nA title\n"
            + ",,Record ID,Time(h:min:s.ms),Voltage(V),Current(mA),Realtime\n7,500,500";
    Read file =
        read(
            table(
                header,
                Texts.ROWS,
                k ->
                    fill(
                        (k == 0 || step(k) != step(k - 1) ? ",<step>,<type>,0:25:00,500\n" : "")
                            + ",,<n>,\t<stepHms>,<V>,<sizeMa>,<us>",
                        k)));
    assertIsTheCycle(file);
    assertThat(file.steps()).allMatch(step -> step.cycle() == 7);
  }

  @Test
  void unitsMayStandInARowOfTheirOwn() {
    assertIsTheCycle(
        read(
            table(
                "Time,Voltage,Current\n[min],[mV],[mA]",
                Texts.ROWS,
                k -> fill("<min>,<mV>,<mA>", k))));
  }

  @Test
  void anOpenCircuitTechniqueHasNoCurrent() {
    Read file =
        read(
            "EC-Lab ASCII FILE\nNb header lines : 5\n\nOpen Circuit Voltage\nmode\ttime/s\tEwe/V\n3\t0\t3,2\n3\t5\t3,3\n");
    assertThat(file.last()).isEqualTo(Sample.of(5, 3.3, 0));
    assertThat(file.warnings()).contains("no current column");
  }

  @Test
  void flagsNameWhatIsUnknown() {
    String text = table("tick,ch1,shunt [counts]", Texts.ROWS, k -> fill("<ms>,<V>,<mA>", k));
    assertThatThrownBy(() -> read(text))
        .hasMessageContainingAll("line 1", "'shunt [counts]'", "--column current=");
    Map<String, String> columns = Map.of("time", "tick", "voltage", "2", "current", "SHUNT");
    assertThatThrownBy(() -> read(text, flags(columns, Map.of())))
        .hasMessageContainingAll("'counts'", "--unit current=");
    ReadOptions options = flags(columns, Map.of("current", "mA", "time", "ms"));
    assertIsTheCycle(read(text, options));
    assertThatThrownBy(() -> read(text, flags(Map.of("amps", "x"), Map.of())))
        .hasMessageContaining("'amps' is not a quantity");
  }

  @Test
  void columnsCanBeNumberedWhereThereIsNoHeader() {
    String text = table("", Texts.ROWS, k -> fill("<s>,<V>,<A>", k));
    assertIsTheCycle(
        read(text, flags(Map.of("time", "1", "voltage", "2", "current", "3"), Map.of())));
  }

  @Test
  void aCurrentPerMassIsNotTakenForAmperes() {
    assertThatThrownBy(() -> read("~Time[h]\tU[V]\tI[A/kg]\n0\t3.5\t10\n"))
        .hasMessageContaining("'A/kg' is not a unit of current");
  }
}
