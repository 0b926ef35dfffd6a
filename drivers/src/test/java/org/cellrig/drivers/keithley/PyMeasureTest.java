package org.cellrig.drivers.keithley;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.cellrig.drivers.emulator.Peer;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.link.Address;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The emulators, driven by another party's client in its own spellings. */
class PyMeasureTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"2400", "2450"})
  void pyMeasureChargesTheEmulatedCell(String model) throws Exception {
    Path script = Path.of(PyMeasureTest.class.getResource("charge.py").toURI());
    try (Rig rig = new Rig()) {
      int port =
          Address.tcp(rig.serve(Rig.config("keithley-" + model, false, "1")).address()).port();
      try (Peer python =
          new Peer(
              folder.resolve("log"),
              "/usr/bin/python3",
              script.toString(),
              model,
              Integer.toString(port))) {
        String line = python.await("(?m)^(result|missing) .*;");
        assumeTrue(line.startsWith("result"), "python3-pymeasure and python3-pyvisa-py: " + line);
        String[] words = line.split(" ", 3);
        assertThat(words[2]).as("current, mode and error").isEqualTo("0.25 current 0;");
        assertThat(rig.bench.truth("dut", "1").currentA()).isEqualTo(0.25);
        assertThat(Double.parseDouble(words[1]))
            .isCloseTo(rig.bench.truth("dut", "1").voltageV(), within(0.002));
      }
    }
  }
}
