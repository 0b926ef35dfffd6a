package org.cellrig.labconfig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Sources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupsTest {
  private static final String HEAD =
      """
      cell_type:
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V}
        trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 1.5C,
          max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 60 degC}
      checkup: {every: 50 cycles or 4 weeks, temperature: 25 degC, tests: [capacity]}
      end: {soh_below: 80%}
      """;

  @TempDir Path dir;

  private Campaign read(String text) throws IOException {
    if (!Files.exists(dir.resolve("lab.yaml"))) {
      Examples.write(Examples.Kind.MATRIX, dir);
    }
    return CampaignFile.read(Files.writeString(dir.resolve("campaign.yaml"), text), List.of());
  }

  @Test
  void aGroupOverridesTheCampaignKeyByKey() throws IOException {
    Campaign campaign =
        read(
            HEAD
                + """
        aging: {protocol: cycle-aging, with: {charge_rate: 1C}, temperature: 40 degC}
        cells: {Z: ch7}
        groups:
          fast:
            cells: {A: {channel: ch1, serial: 007, mass: 68.9 g}}
            aging: {with: {discharge_rate: 2.5C}}
            cell_type: {trip_limits: {max_temperature: 55 degC}}
            end: {cycles: 10}
          stored:
            cells: {B: ch2}
            aging: {store_at: 80% SOC}
            checkup: {every: 1 week}
          small:
            cells: {C: ch3}
            cell_type: {capacity: 2 Ah}
            aging: none
        """);
    assertThat(campaign.cells())
        .extracting(Campaign.Cell::group)
        .containsExactly(null, "fast", "stored", "small");
    assertThat(campaign.cells().get(1).properties())
        .containsExactly(Map.entry("serial", "007"), Map.entry("mass", "68.9 g"));
    Campaign fast = campaign.planOf(campaign.cells().get(1));
    assertThat(fast.aging().test().protocol().steps().toString()).contains("at 1C", "at 2.5C");
    assertThat(fast.aging().test().temperatureC()).hasValue(40);
    assertThat(fast.cellType().trip().maxTemperatureC()).isEqualTo(55);
    assertThat(fast.cellType().trip().maxVoltageV()).isEqualTo(4.25);
    assertThat(fast.cellType().name()).isEqualTo(campaign.cellType().name());
    assertThat(fast.end().sohBelow()).hasValue(0.8);
    assertThat(fast.end().cycles()).hasValue(10);
    Campaign.Aging stored = campaign.planOf(campaign.cells().get(2)).aging();
    assertThat(stored.storeAtSoc()).hasValue(0.8);
    assertThat(stored.everyS()).hasValue(604_800);
    assertThat(stored.test().temperatureC()).hasValue(40);
    assertThat(stored.before().temperatureC()).hasValue(25);
    Campaign small = campaign.planOf(campaign.cells().get(3));
    assertThat(small.aging()).isNull();
    assertThat(small.cellType().name()).isEqualTo("cell (2 Ah, 2.75 V to 4.2 V)");
  }

  @ParameterizedTest
  @CsvSource({
    "500 Ah, 500",
    "20 equivalent cycles, 200",
    "5 cycles or 30 EFC or 0.2 kAh or 1 day, 200"
  })
  void aCheckupCanBeDueByThroughput(String every, double everyAh) throws IOException {
    Campaign campaign =
        read(HEAD.replace("50 cycles or 4 weeks", every) + "cells: {A: ch1}\naging: cycle-aging");
    assertThat(campaign.aging().everyAh()).hasValue(everyAh);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a: {cells: {A: ch1}}, b: {cells: {A: ch2}}                                   | another group has a cell of this name
      a: {cells: {A: ch1}}, b: {cells: {B: ch1}}                                   | holds cell 'A' already
      a: {cells: {A: {serial: 1}}}                                                 | 'channel' is missing
      a: {cells: {"A\\nB": ch1}}                                                  | line break
      a: {aging: cycle-aging}                                                      | 'cells' is missing
      a: {cells: {A: ch1}, aging: {store_at: 120% SOC}}                            | between 0% and 100%
      a: {cells: {A: ch1}, aging: {store_at: 50%, rate: 2C}}                       | 'rate' can set
      a: {cells: {A: ch1}, aging: {store_at: 50%, protocol: hppc}}                 | cannot go with 'store_at'
      a: {cells: {A: ch1}, aging: {store_at: 50%}, checkup: {every: 9 cycles}}     | needs a time
      a: {cells: {A: ch1}, aging: {steps: [Rest for 1 h]}, checkup: {every: 9 Ah}} | never be due
      a: {cells: {A: ch1}, cell_type: {trip_limits: {max_temperature: 600 degC}}}  | protect nothing
      a: {cells: {A: ch1}, cell_type: {trip_limits: {min_voltage: -2.5 V}}}        | reversed cell
      a: {cells: {A: ch1}, aging: {store_at: 50%, temperature: 50 degC}}, b: {cells: {B: ch2}, cell_type: {trip_limits: {max_temperature: 45 degC}}} | would trip cell 'B'
      """)
  void aWrongGroupIsRefusedAtItsLine(String groups, String cause) {
    assertThatThrownBy(() -> read(HEAD + "groups: {" + groups + "}"))
        .isInstanceOf(FileFormatException.class)
        .hasMessageContainingAll("campaign.yaml:8", cause);
  }

  @Test
  void theStoredFilesGiveTheSameCampaignWhateverIsOnTheDisk() throws IOException {
    Path file = Examples.write(Examples.Kind.MATRIX, dir).get(0);
    Campaign campaign = CampaignFile.read(file, List.of());
    Files.writeString(file, "spoiled");
    Files.delete(dir.resolve("protocols/hppc.yaml"));
    assertThat(CampaignReader.read(file, Sources.stored(file, campaign.sources()), List.of()))
        .isEqualTo(campaign);
  }

  @Test
  void aStepMayWaitForAPerson() throws IOException {
    Campaign campaign =
        read(
            HEAD
                + "cells: {A: ch1}\naging: {steps: [Charge at 1C until full, 'Wait for a person to weigh it (0.1 g), at 25 degC']}");
    assertThat(((Step.Cell) campaign.aging().test().protocol().steps().get(1)).ends())
        .containsExactly(new End.Resumed());
  }
}
