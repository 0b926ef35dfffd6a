package org.cellrig.drivers.espec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

/** The contract over TCP, and what is Espec's own. */
class EspecTest extends EspecContract {
  private void answer(Map<String, String> replies) {
    proxy.intercept(
        request -> {
          String reply = replies.get(Rig.text(request).strip());
          return reply == null ? null : Rig.bytes(reply + "\r\n");
        });
  }

  @Test
  void makesTheWorkedExchanges() throws Exception {
    connect();
    instrument.chamber().arm(-10, 60);
    instrument.chamber().setTemperature(45);
    assertThat(rig.trace)
        .containsSequence("dut > TYPE?\\r\\n", "dut < T,T,S2,160.0\\r")
        .contains("dut > TEMP, H60.0\\r\\n", "dut > TEMP, L-10.0\\r\\n");
    assertThat(rig.trace.stream().map(line -> line.replaceAll("\\\\[rn]", "")))
        .containsSequence("dut > TEMP, S45.0", "dut < OK:TEMP, S45.0")
        .containsSequence("dut > MODE, CONSTANT", "dut < OK:MODE, CONSTANT");
    answer(Map.of("TEMP?", "24.8,45.0,60.0,-10.0"));
    assertThat(instrument.chamber().read()).isEqualTo(new Chamber.State(24.8, 45, null));
  }

  @Test
  void readsSummariesWithAndWithoutHumidity() throws Exception {
    connect();
    for (String summary :
        new String[] {"-5.0,85,CONSTANT,2", "-5.0,,CONSTANT,2", "-5.0, STANDBY, 2"}) {
      answer(Map.of("MON?", summary, "ALARM?", "2,1,7"));
      assertThat(instrument.chamber().read().alarm()).contains("2,1,7");
    }
    answer(Map.of("MON?", "25.0,,RUN,0"));
    assertThatThrownBy(() -> instrument.chamber().setTemperature(30))
        .hasMessageContaining("program");
  }

  @Test
  void limitsThatExcludeTheOldSetPointGoWithTheNewOne() throws Exception {
    connect();
    instrument.chamber().arm(30, 50);
    instrument.chamber().setTemperature(40);
    assertThat(rig.sent()).contains("TEMP, S40.0 H50.0 L30.0\\r\\n");
    assertThatThrownBy(() -> instrument.chamber().setTemperature(55))
        .hasMessageContaining("DATA OUT OF RANGE");
  }

  @Test
  void fahrenheitAndABusAddressMustBeStated() throws Exception {
    InstrumentConfig served =
        rig.serve(config().with("unit", "fahrenheit").with("bus_address", "3"));
    Chamber chamber = rig.connect(served).chamber();
    chamber.setTemperature(40);
    assertThat(rig.sent()).contains("3,TEMP, S104.0\\r\\n");
    assertThat(chamber.read().temperatureC()).isCloseTo(25, within(0.2));
    assertThatThrownBy(() -> rig.connect(served.with("unit", "")))
        .hasMessageContaining("Fahrenheit");
    assertThatThrownBy(() -> rig.connect(served.with("bus_address", "4").with("timeout", "0.2")))
        .hasMessageContaining("bus_address");
  }
}
