package org.cellrig.labconfig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.protocols.FileFormatException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabFileTest {
  private static final String LAB =
      """
      name: "B\u00e4nk #1/+"
      instruments:
        sim: {driver: simulated}
        real:
          driver: paper-cycler
          address: tcp://LAB_PC:5025
          max_current: 1500 mA
          password_env: CYCLER_PASSWORD
      chambers:
        oven: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}
      channels:
        a: {instrument: sim, chamber: oven}
        b: {instrument: real, channel: 1-2}
        c: {instrument: real, channel: 07, temperature_from: b}
      mqtt: {url: 'ssl://localhost:8883', password_env: MQTT_PASSWORD, ca_file: ca.pem}
      webhook: {url: 'http://localhost:9/alarms'}
      mail: {server: smtp.lab.test, from: rig@lab.test, to: [a@lab.test, b@lab.test], username: rig, password_env: SMTP_SECRET, summary_at: 7:30}
      heartbeat: {url_env: BEAT, every: 2 minutes}
      """;

  @TempDir Path dir;

  private Lab read(String text) throws IOException {
    return LabFile.read(Files.writeString(dir.resolve("lab.yaml"), text));
  }

  @Test
  void readsEveryPart() throws IOException {
    Lab lab = read(LAB);

    assertThat(lab.name()).isEqualTo("B\u00e4nk #1/+");
    assertThat(lab.instruments().get(1))
        .isEqualTo(
            new InstrumentConfig(
                "real",
                "paper-cycler",
                "tcp://LAB_PC:5025",
                List.of("1-2", "07"),
                false,
                Map.of(
                    "max_current",
                    "1.5",
                    "max_voltage",
                    "5",
                    "period",
                    "0.1",
                    "step",
                    "1",
                    "sensor",
                    "true",
                    "watchdog",
                    "fed",
                    "password_env",
                    "CYCLER_PASSWORD")));
    assertThat(lab.chambers()).containsExactly(new Lab.ChamberSpec("oven", 2, 25, 5, 55));
    assertThat(lab.channels().get(2).temperatureFrom()).isEqualTo("b");
    assertThat(lab.simulation()).isEqualTo(new Simulation(1, 5, 1, 0.5));
    assertThat(lab.mqtt())
        .isEqualTo(
            new Lab.Broker(
                "ssl://localhost:8883", null, "MQTT_PASSWORD", dir.resolve("ca.pem").toString()));
    assertThat(lab.webhook()).isEqualTo(new Lab.Webhook("http://localhost:9/alarms", null));
    assertThat(lab.alerts())
        .isEqualTo(
            new Alerts(
                new Alerts.Mail(
                    "smtp.lab.test",
                    587,
                    Alerts.Security.STARTTLS,
                    "rig@lab.test",
                    List.of("a@lab.test", "b@lab.test"),
                    "rig",
                    "SMTP_SECRET",
                    null,
                    LocalTime.of(7, 30)),
                new Alerts.Heartbeat(new Lab.Webhook(null, "BEAT"), 120)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          driver: simulated} | driver: simulatd} | 3 | Did you mean 'simulated'?
          driver: simulated} | driver: simulated-chamber} | 3 | belongs under 'chambers'
          max_current | max_curent | 7 | Did you mean 'max_current'?
          1500 mA | 1500 | 7 | needs its unit
          tcp://LAB_PC:5025 | tcp://LAB_PC | 6 | not a host and a port
          tcp://LAB_PC:5025 | COM3 | 6 | serial://COM3
          channel: 07 | channel: 0 | 4 | channels count from 1
          channel: 07 | channel: 1-2 | 14 | is 'b' already
          min_temperature: 5 degC, | '' | 10 | 'min_temperature' is missing
          55 degC | 20 degC | 10 | safe_temperature
          chamber: oven | chamber: ovn | 12 | Did you mean 'oven'?
          channel: 1-2 | chamber: oven | 13 | which is simulated
          temperature_from: b | temperature_from: a | 14 | which is simulated
          temperature_from: b | temperature_from: c | 14 | no sensor of its own
          temperature_from: b | temperature_from: oven | 14 | a chamber that it is not in
          temperature_from: b | stop_on_limit: true | 14 | followed: true
          temperature_from: b | accept: no-sensor | 14 | no-temperature-sensor
          ssl://localhost:8883 | localhost | 15 | tcp://localhost:1883
          smtp.lab.test | smtp.lab.test:99999 | 17 | a host and a port
          b@lab.test | b | 17 | a plain e-mail address
          username: rig, | '' | 17 | both 'username' and 'password_env'
          summary_at: 7:30 | security: none | 17 | unencrypted
          7:30 | 7 pm | 17 | such as 08:00
          2 minutes | 2 | 18 | unit
          url_env: BEAT, | '' | 18 | CELLRIG_HEARTBEAT
          """)
  void refusesAtItsLine(String from, String to, int line, String cause) {
    assertThatThrownBy(() -> read(LAB.replace(from, to)))
        .isInstanceOf(FileFormatException.class)
        .hasMessageContaining("lab.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          CYCLER_PASSWORD | hunter2
          CYCLER_PASSWORD | *hunter2
          CYCLER_PASSWORD | "hunter2
          password_env: CYCLER_PASSWORD | password: hunter2
          password_env: MQTT_PASSWORD | password:hunter2
          tcp://LAB_PC | tcp://me:hunter2@LAB_PC
          tcp://LAB_PC | me:hunter2@LAB_PC
          ssl://localhost | ssl://me:hunter2@localhost
          SMTP_SECRET | hunter2
          password_env: SMTP_SECRET | password: hunter2
          smtp.lab.test | me:hunter2@smtp.lab.test
          /alarms | /alarms?access_token=hunter2
          """)
  void refusesASecretWithoutRepeatingIt(String from, String to) {
    assertThatThrownBy(() -> read(LAB.replace(from, to)))
        .isInstanceOf(FileFormatException.class)
        .hasMessageNotContaining("hunter2");
  }
}
