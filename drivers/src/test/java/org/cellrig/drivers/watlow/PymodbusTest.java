package org.cellrig.drivers.watlow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.Peer;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.emulator.Socat;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Both drivers against pymodbus, where each Modbus address is a controller set up another way. */
@Timeout(180)
class PymodbusTest {
  private static final String[] ON_SERIAL = {
    "0=5280 100=253 300=200 602=-700 603=1800 606=1 901=1",
    "100=77 300=70 602=-94 603=356 606=0 901=0",
    "100=2531 606=2 901=1 106=1 200=2 4122=4000",
    "14080=30 6730=15 2820=77f 2782=68f 2774=-94f 2776=356f",
    "606=1 901=15"
  };
  private static final String[] ON_TCP = {
    "16=70 17=52 18=84 6730=15 2820=25.3f 2782=20f 2774=-70f 2776=180f",
    "6730=30 14080=15 2820=77F 2782=68F 2774=-94F 2776=356F 16596=62",
    "6730=15 2820=25f 1356=61 1456=88 11490=28 16568=149 2810=40f",
    "6730=15 2820=25f 2730=54",
    "6730=15",
    "0=5280 100=253 606=1 901=1"
  };

  private static final List<AutoCloseable> PEERS = new ArrayList<>();
  @TempDir static Path folder;
  private static String tcpAddress;
  private final Rig rig = new Rig();

  @BeforeEach
  void startServersOnce() throws Exception {
    if (tcpAddress == null) {
      stopServers();
      PEERS.add(Socat.pair(folder.resolve("host"), folder.resolve("controller")));
      serve(folder.resolve("controller").toString(), ON_SERIAL);
      tcpAddress = "tcp://127.0.0.1:" + serve("tcp", ON_TCP);
    }
  }

  private static String serve(String where, String[] controllers) throws Exception {
    Path script = Path.of(PymodbusTest.class.getResource("registers.py").toURI());
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3", script.toString(), where));
    for (int unit = 1; unit <= controllers.length; unit++) {
      command.addAll(List.of(controllers[unit - 1].replaceAll("(\\d+=)", unit + ":$1").split(" ")));
    }
    Peer peer = new Peer(folder.resolve(PEERS.size() + ".log"), command.toArray(String[]::new));
    PEERS.add(peer);
    String state = peer.await("ready \\d+;|missing .*");
    assumeTrue(state.startsWith("ready"), "pymodbus is not installed: " + state);
    return state.replaceAll("\\D", "");
  }

  @AfterEach
  void disconnect() {
    rig.close();
  }

  @AfterAll
  static void stopServers() throws Exception {
    while (!PEERS.isEmpty()) {
      PEERS.remove(PEERS.size() - 1).close();
    }
  }

  private static InstrumentConfig serial(String driver, int unit) {
    return tcp(driver, unit).at("serial://" + folder.resolve("host")).with("pause", "0");
  }

  private static InstrumentConfig tcp(String driver, int unit) {
    return Rig.config(driver, false).at(tcpAddress).with("modbus_address", Integer.toString(unit));
  }

  @Test
  void theF4MakesTheRecordedExchanges() throws Exception {
    Chamber chamber = rig.connect(serial("watlow-f4", 1)).chamber();
    assertThat(chamber.read()).isEqualTo(new Chamber.State(25.3, 20, null));
    chamber.setTemperature(-10.5);
    chamber.setTemperature(-10.5);
    assertThat(rig.trace)
        .containsSequence("dut > 01 03 00 64 00 01 c5 d5", "dut < 01 03 02 00 fd 79 c5")
        .containsSequence("dut > 01 06 01 2c ff 97 49 a1", "dut < 01 06 01 2c ff 97 49 a1");
    assertThat(rig.sent()).filteredOn(line -> line.startsWith("01 06")).hasSize(1);
    assertThatThrownBy(() -> chamber.setTemperature(190))
        .hasMessageContaining("-70.0 degC to 180.0 degC");
  }

  @Test
  void theF4tMakesTheRecordedExchanges() throws Exception {
    DriverContext context = new DriverContext(rig.bench, name -> null, rig.trace::add);
    Modbus modbus = new Modbus(tcp("watlow-f4t", 1), context, 16, 15);
    modbus.link.open();
    modbus.read(2820, 2);
    modbus.write(2782, 0, 0x4234);
    modbus.link.close();
    assertThat(rig.trace)
        .containsExactly(
            "dut > 00*5 06 01 03 0b 04 00 02",
            "dut < 00*5 07 01 03 04 66 66 41 ca",
            "dut > 00 01 00 00 00 0b 01 10 0a de 00 02 04 00 00 42 34",
            "dut < 00 01 00 00 00 06 01 10 0a de 00 02");

    Instrument f4t = rig.create(tcp("watlow-f4t", 1));
    assertThat(f4t.connect()).isEqualTo("Watlow F4T F4T (degC, low word first)");
    assertThat(f4t.chamber().read()).isEqualTo(new Chamber.State(25.3, 45, null));
    f4t.chamber().setTemperature(-10.5);
    rig.trace.clear();
    f4t.chamber().setTemperature(45);
    assertThat(rig.sent()).anyMatch(line -> line.endsWith("0b 01 10 0a de 00 02 04 00 00 42 34"));
  }

  @Test
  void anF4InWholeDegreesFahrenheitIsConvertedAndSwitchedOn() throws Exception {
    Chamber chamber = rig.connect(serial("watlow-f4", 2).with("run_event", "2")).chamber();
    chamber.setTemperature(40);
    assertThat(chamber.read()).isEqualTo(new Chamber.State(25, 40, null));
    assertThat(rig.sent())
        .anyMatch(line -> line.startsWith("02 06 01 2c 00 68"))
        .anyMatch(line -> line.startsWith("02 06 07 da 00 01"));
  }

  @Test
  void anF4ShowsItsAlarmAndKeepsItsProfile() throws Exception {
    Instrument f4 = rig.connect(serial("watlow-f4", 3));
    assertThat(f4.chamber().read())
        .isEqualTo(new Chamber.State(25.31, 40, "alarm 2 (register 106 reads 1)"));
    assertThatThrownBy(() -> f4.chamber().setTemperature(30)).hasMessageContaining("profile");
    f4.close();
    assertThat(
            rig.connect(serial("watlow-f4", 3).with("alarms", "ignore")).chamber().read().alarm())
        .isNull();
  }

  @Test
  void anF4tOnASerialPortUsesThatPortsUnit() throws Exception {
    Chamber chamber = rig.connect(serial("watlow-f4t", 4)).chamber();
    chamber.setTemperature(-10.5);
    assertThat(chamber.read().temperatureC()).isEqualTo(25);
    assertThat(chamber.read().setpointC()).isCloseTo(-10.5, within(1e-4));
  }

  @Test
  void theWordOrderIsDetectedAndAWrongOneIsCaught() throws Exception {
    Instrument f4t = rig.create(tcp("watlow-f4t", 2).with("run_event", "2"));
    assertThat(f4t.connect()).contains("degF, high word first");
    f4t.chamber().setTemperature(40);
    assertThat(f4t.chamber().read()).isEqualTo(new Chamber.State(25, 40, null));
    assertThat(rig.sent()).anyMatch(line -> line.endsWith("02 06 40 d4 00 3f"));
    assertThatThrownBy(() -> rig.connect(tcp("watlow-f4t", 2).with("word_order", "low-first")))
        .hasMessageContaining("Check the word order");
    assertThatThrownBy(() -> rig.connect(tcp("watlow-f4t", 5)))
        .hasMessageContaining("either word order");
  }

  @Test
  void anF4tShowsATrippedLimitAndKeepsItsProfileOrManualMode() throws Exception {
    Chamber chamber = rig.connect(tcp("watlow-f4t", 3)).chamber();
    assertThat(chamber.read().alarm()).startsWith("limit 5 has tripped");
    assertThat(chamber.read().setpointC()).isEqualTo(40);
    assertThatThrownBy(() -> chamber.setTemperature(30)).hasMessageContaining("profile");
    assertThatThrownBy(() -> rig.connect(tcp("watlow-f4t", 4)).chamber().setTemperature(30))
        .hasMessageContaining("Auto");
  }

  @Test
  void theWrongDriverOrAddressSaysWhatToCheck() throws Exception {
    assertThat(rig.connect(tcp("watlow-f4", 6)).chamber().read().temperatureC()).isEqualTo(25.3);
    assertThatThrownBy(() -> rig.connect(tcp("watlow-f4t", 6))).hasMessageContaining("Data Map 1");
    Instrument notAnF4 = rig.create(serial("watlow-f4", 5));
    assertThatThrownBy(notAnF4::connect).hasMessageContaining("watlow-f4t");
    notAnF4.close();
    assertThatThrownBy(() -> rig.connect(serial("watlow-f4", 9).with("timeout", "0.2")))
        .hasMessageContainingAll("9600 baud", "Modbus address is 9");
  }
}
