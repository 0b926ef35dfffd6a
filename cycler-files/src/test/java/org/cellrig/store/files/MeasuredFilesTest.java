package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.store.files.Texts.read;
import static org.cellrig.store.files.Texts.row;
import static org.cellrig.store.files.Texts.shared;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeasuredFilesTest {
  private static Read measured(String path) {
    return read(shared(path), ReadOptions.DETECT);
  }

  @Test
  void everyExportGivesItsReferenceNumbers() throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser parser =
        format.parse(Files.newBufferedReader(shared("cycler-files/expected.csv")))) {
      List<CSVRecord> files = parser.getRecords();
      assertThat(files).isNotEmpty();
      for (CSVRecord file : files) {
        Summary got = measured("cycler-files/" + file.get("file")).summary();
        assertThat(got.format()).isEqualTo(file.get("vendor"));
        assertThat(got.rows()).as(got.file()).isEqualTo(Integer.parseInt(file.get("rows")));
        List<String> keys =
            List.of(
                "duration_s", "v_min", "v_max", "i_min_a", "i_max_a", "charge_ah", "discharge_ah");
        double[] values = {
          got.durationS(),
          got.vMin(),
          got.vMax(),
          got.iMinA(),
          got.iMaxA(),
          got.chargeAh(),
          got.dischargeAh()
        };
        for (int index = 0; index < values.length; index++) {
          double expected = Double.parseDouble(file.get(keys.get(index)));
          assertThat(values[index])
              .as(got.file() + " " + keys.get(index))
              .isCloseTo(expected, within(1e-4 * Math.abs(expected)));
        }
      }
    }
  }

  /** The totals are those of each cycler's own counters, which reset in every manner. */
  @ParameterizedTest
  @CsvSource({
    "arbin/arbin_example.csv, 1.26443, 2.14527",
    "arbin/CS2_33_2_2_11.csv, 4.46549, 4.44891",
    "maccor/maccor_one.txt, 4.52259, 5.18184",
    "maccor/maccor_002.txt, 0.00471871, 0.00371929",
    "neware/nw_regular_export_ife_example.csv, 5.71322, 5.94663",
    "biologic/200720_C-rate_test_Co5_cells_1-14_D128_CD1.mpt, 0.621335, 0.307804",
    "bdf/SINTEF__G20M7-202512-Gru6mV__20251228__C30__25degC__Neware.bdf.csv, 3.83877, 1.23657"
  })
  void countersBecomeOneNetCount(String path, double chargeAh, double dischargeAh) {
    Read file = measured("cycler-files/" + path);
    assertThat(file.last().counterAh() - file.samples().get(0).counterAh())
        .isCloseTo(chargeAh - dischargeAh, within(2e-4 * chargeAh));
    assertThat(file.samples()).noneMatch(Sample::afterGap);
  }

  @ParameterizedTest
  @CsvSource({
    "calce-cs2/CS2_35/CS2_35_c15_cycles.csv.gz, 0",
    "stanford-m50t/G1/G1_c00_hppc_windows.csv.gz, 9",
    "panasonic-18650pf/0degC_hppc.csv.gz, 11",
    "panasonic-18650pf/25degC_c20_ocv.csv.gz, 1"
  })
  void aLongIntervalIsAGapOnlyWhereItBreaksThePattern(String path, int gaps) {
    assertThat(measured("data/" + path).samples().stream().filter(Sample::afterGap)).hasSize(gaps);
  }

  @Test
  void theCounterCarriesTheDischargesThatAFileOmits() {
    List<Sample> samples = measured("data/panasonic-18650pf/25degC_hppc.csv.gz").samples();
    Sample after = samples.stream().filter(Sample::afterGap).findFirst().orElseThrow();
    assertThat(after.counterAh()).isEqualTo(-0.145);
  }

  @Test
  void theCyclersOwnCycleNumbersAreKept() {
    assertThat(measured("data/calce-cs2/CS2_35/CS2_35_c15_cycles.csv.gz").steps())
        .extracting(CyclerFile.Step::cycle)
        .containsOnly(375, 376);
  }

  @Test
  void aNoisyChargeAndItsHoldAreOneStep() {
    Read file = measured("data/arts-30q/30Q003/30Q003_c00_charge_1c.csv.gz");
    assertThat(file.summary().steps()).isEqualTo(2);
    assertThat(file.steps().get(1).chargeAh()).isCloseTo(2.8829, within(0.005));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "data/calce-cs2/CS2_35/CS2_35_c15_cycles.csv.gz",
        "data/arts-30q/30Q003/30Q003_c00_discharge_1c.csv.gz",
        "data/arts-30q/30Q003/30Q003_c00_charge_1c.csv.gz",
        "data/rwth-ur18650e/S045/S045_c05_pulse_discharge_soc30.csv.gz",
        "data/stanford-m50t/G1/G1_c00_hppc_windows.csv.gz",
        "data/panasonic-18650pf/25degC_c20_ocv.csv.gz",
        "data/a123-lfp/25degC_ocv_discharge.csv.gz",
        "cycler-files/arbin/CS2_33_8_18_10.xlsx",
        "cycler-files/maccor/maccor_one.txt",
        "cycler-files/neware/neware_uio.csv",
        "cycler-files/biologic/200720_C-rate_test_Co5_cells_1-14_D128_CD1.mpt"
      })
  void theVoltageAloneRestoresAReversedOrMissingSign(String path) {
    List<Sample> samples = measured(path).samples();
    Summary truth = bare(samples, currentA -> currentA);
    double toleranceAh = 0.01 * (truth.chargeAh() + truth.dischargeAh());
    for (DoubleUnaryOperator spoil :
        List.<DoubleUnaryOperator>of(currentA -> -currentA, Math::abs)) {
      Summary got = bare(samples, spoil);
      assertThat(got.chargeAh()).isCloseTo(truth.chargeAh(), within(toleranceAh));
      assertThat(got.dischargeAh()).isCloseTo(truth.dischargeAh(), within(toleranceAh));
    }
    assertThat(truth.warnings()).noneMatch(warning -> warning.contains("sign"));
  }

  private static Summary bare(List<Sample> samples, DoubleUnaryOperator change) {
    String text =
        Texts.table(
            Texts.HEADER,
            samples.size(),
            k ->
                row(
                    "%s,%s,%s",
                    samples.get(k).timeS(),
                    samples.get(k).voltageV(),
                    change.applyAsDouble(samples.get(k).currentA())));
    return read(text).summary();
  }
}
