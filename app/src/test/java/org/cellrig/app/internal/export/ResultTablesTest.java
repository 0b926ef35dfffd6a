package org.cellrig.app.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.app.Cli;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.OcvCurve;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.PulseRow;
import org.cellrig.store.internal.tables.PulseTable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultTablesTest {
  @TempDir static Path folder;
  private static Path data;
  private static FittedModel model;

  /** One simulated cell at its five ages, with every table from one call. */
  @BeforeAll
  static void export() throws IOException {
    data = Cli.shared("data/pybamm-m50");
    List<String> manifest = new ArrayList<>(List.of("file,cell,checkup,temperature_degC"));
    for (int checkup = 0; checkup < 5; checkup++) {
      for (String test : List.of("incremental_ocv", "hppc")) {
        manifest.add(file(checkup, test) + ",=1+1," + checkup + ",25");
      }
    }
    Path db = folder.resolve("lab.db");
    Cli.run("import", "--manifest", Files.write(folder.resolve("m.csv"), manifest), "--db", db);
    Cli.run("fit", "--db", db, "--out", folder.resolve("model.json"));
    model = FittedModel.fromJson(Files.readString(folder.resolve("model.json")));
    List<Object> command = new ArrayList<>(List.of("export", "--db", db));
    for (String table : List.of("pulses", "polynomials", "r0", "dqdv")) {
      command.addAll(List.of("--" + table, folder.resolve(table + ".csv")));
    }
    Cli export = Cli.run(command.toArray());
    assertThat(export.exitCode()).as(export.err()).isZero();
  }

  private static Path file(int checkup, String test) {
    return data.resolve("cell1/cell1_c" + checkup + "_" + test + ".csv.gz");
  }

  private static List<CSVRecord> rows(String table) throws IOException {
    String text = Files.readString(folder.resolve(table + ".csv"));
    return CSVParser.parse(text, CSVFormat.DEFAULT.builder().setHeader().get()).getRecords();
  }

  private static double number(CSVRecord row, String column) {
    return row.get(column).isEmpty() ? Double.NaN : Double.parseDouble(row.get(column));
  }

  /** Time, current and voltage, straight from the file. */
  private static List<double[]> raw(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toList();
    }
  }

  @Test
  void everyPulseAgreesWithACountFromTheRawRows() throws IOException {
    Iterator<CSVRecord> table = rows("pulses").iterator();
    int whole = 0;
    for (int checkup = 0; checkup < 5; checkup++) {
      List<double[]> raw = raw(file(checkup, "hppc"));
      for (int k = 1; k < raw.size(); k++) {
        double[] rest = raw.get(k - 1);
        if (Math.abs(rest[1]) > 0.01 || Math.abs(raw.get(k)[1]) < 3) {
          continue;
        }
        if (raw.stream()
            .noneMatch(it -> it[0] > rest[0] + 2 && it[0] < rest[0] + 4 && Math.abs(it[1]) > 3)) {
          continue; // Cut off at once by the voltage limit, and too short for a fit.
        }
        CSVRecord row = table.next();
        assertThat(row.get("cell")).isEqualTo("'=1+1");
        assertThat(number(row, "time_s")).as("checkup %d", checkup).isEqualTo(rest[0]);
        assertThat(number(row, "current_a")).isCloseTo(raw.get(k)[1], within(0.01));
        double[] late = raw.stream().filter(it -> it[0] > rest[0] + 9.99).findFirst().orElseThrow();
        if (Math.abs(late[1]) < 3) {
          assertThat(number(row, "r_10s_ohm")).as("ended at the voltage limit").isNaN();
          continue;
        }
        double ohm = (late[2] - rest[2]) / (late[1] - rest[1]);
        double powerW = (late[1] > 0 ? 4.2 * (4.2 - rest[2]) : 2.5 * (rest[2] - 2.5)) / ohm;
        assertThat(number(row, "r_10s_ohm")).isCloseTo(ohm, withinPercentage(0.1));
        assertThat(number(row, "power_w")).isCloseTo(powerW, withinPercentage(0.1));
        assertThat(number(row, "r_1s_ohm")).isBetween(0.98 * number(row, "r0_ohm"), ohm);
        whole++;
      }
    }
    assertThat(whole).isGreaterThan(40);
    assertThat(table.hasNext()).isFalse();
  }

  @Test
  void oneCheckupsPulsesAreThoseOfTheTable() throws IOException {
    try (StudyReader study = StudyReader.open(folder.resolve("lab.db"))) {
      List<PulseRow> pulses = PulseTable.ofCheckup(study, "=1+1", 0);
      assertThat(pulses).hasSize(10);
      // The first comes after 15 % of the nominal 5 Ah, of 5.0925 Ah.
      assertThat(pulses.get(0).soc()).isCloseTo(1 - 0.75 / 5.0925, within(0.001));
      assertThat(pulses.get(0).powerW())
          .isCloseTo(number(rows("pulses").get(0), "power_w"), within(1e-5));
    }
  }

  private static double polynomial(CSVRecord row, double soc) {
    return IntStream.range(0, 10).mapToDouble(k -> number(row, "c" + k) * Math.pow(soc, k)).sum();
  }

  @Test
  void theCoefficientsGiveBackTheCurves() throws IOException {
    Iterator<CSVRecord> ocv =
        rows("polynomials").stream().filter(it -> it.get("quantity").equals("ocv_v")).iterator();
    for (FitSummary.CheckupFit checkup : model.summary().checkups()) {
      assertThat(checkup.curves()).hasSize(2);
      for (OcvCurve curve : checkup.curves()) {
        CSVRecord row = ocv.next();
        for (double soc : new double[] {0, 0.13, 0.5, 0.87, 1}) {
          assertThat(polynomial(row, soc)).isCloseTo(curve.voltageV(soc), within(1e-6));
        }
      }
    }
    for (CSVRecord pulse : rows("pulses")) {
      String direction = number(pulse, "current_a") > 0 ? "charge" : "discharge";
      CSVRecord row =
          rows("polynomials").stream()
              .filter(
                  it ->
                      it.get("quantity").equals("r0_ohm") && it.get("direction").equals(direction))
              .filter(it -> it.get("checkup").equals(pulse.get("checkup")))
              .findFirst()
              .orElseThrow();
      assertThat(polynomial(row, number(pulse, "soc")))
          .isCloseTo(number(pulse, "r0_ohm"), withinPercentage(3));
    }
  }

  @Test
  void r0OverSocAndCapacityIsTheModels() throws IOException {
    Circuit circuit = new Circuit();
    for (double soh : new double[] {0.82, 0.9, 1}) {
      double ohm = 0;
      for (CSVRecord term : rows("r0")) {
        ohm +=
            number(term, "coefficient")
                * Math.pow(0.4, number(term, "soc_power"))
                * Math.pow(soh * model.newCapacityAh(), number(term, "capacity_power"));
      }
      model.evaluate(0.4, soh, 25, circuit);
      assertThat(ohm).isCloseTo(circuit.r0Ohm, within(1e-7));
    }
  }

  @Test
  void dqDvIntegratesBackToTheCapacity() throws IOException {
    Map<String, List<CSVRecord>> curves =
        rows("dqdv").stream()
            .collect(Collectors.groupingBy(it -> it.get("checkup") + it.get("direction")));
    assertThat(curves).hasSize(10);
    for (List<CSVRecord> curve : curves.values()) {
      double chargeAh = 0;
      for (int k = 1; k < curve.size(); k++) {
        double mean =
            (number(curve.get(k), "dqdv_ah_per_v") + number(curve.get(k - 1), "dqdv_ah_per_v")) / 2;
        chargeAh +=
            mean * (number(curve.get(k), "voltage_v") - number(curve.get(k - 1), "voltage_v"));
      }
      assertThat(chargeAh).isCloseTo(5.0925 * number(curve.get(0), "soh"), withinPercentage(0.5));
      assertThat(curve.get(0).get("smoothing")).contains("rests", "Gaussian");
    }
  }
}
