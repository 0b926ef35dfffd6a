package org.cellrig.drivers.keithley;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.drivers.emulator.Rig.bytes;
import static org.cellrig.drivers.emulator.Rig.text;

import java.net.Socket;
import java.util.List;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.DrivenContract;
import org.junit.jupiter.api.Test;

/** What both families of SourceMeter must do. */
abstract class KeithleyContract extends DrivenContract {
  @Override
  protected byte[] withOverflow(byte[] reply) {
    return bytes(text(reply).replaceAll("[+-]?\\d\\.\\d{6}E[+-]\\d\\d", "+9.900000E+37"));
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return text(request).startsWith(":SOUR:VOLT:LEV")
        ? bytes("+826,\"Attempt to exceed power limit\"\n")
        : null;
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return text(request).startsWith(":OUTP OFF") ? bytes("0,\"No error\"\n") : null;
  }

  /** Runs a step with a canned reading, and returns the commands that were sent, one by one. */
  final List<String> commandsOf(Setpoint setpoint, String reply, double voltageV, double currentA)
      throws Exception {
    connect();
    channel().arm(new ChannelLimits(2.5, 4.2, 3, 3));
    channel().apply(setpoint);
    proxy.intercept(request -> text(request).startsWith(":READ?") ? bytes(reply + "\n") : null);
    Reading reading = channel().read();
    assertThat(List.of(reading.voltageV(), reading.currentA())).containsExactly(voltageV, currentA);
    channel().off();
    return rig.sent().stream().map(line -> line.replaceFirst("\\\\n.*", "")).toList();
  }

  @Test
  final void holdsTheCellAtItsBoundWhenTheHostDies() throws Exception {
    connect();
    channel().arm(LIMITS);
    channel().apply(new Setpoint.Current(1, 4.1));
    instrument.close();
    rig.advance(20_000);
    assertThat(cell().voltageV()).isCloseTo(4.1, within(0.001));
    assertThat(cell().currentA()).isCloseTo(0, within(0.01));
  }

  @Test
  final void switchingOffCuresTheOffStateThatDrains() throws Exception {
    connect();
    try (Socket panel = new Socket("127.0.0.1", proxy.port())) {
      panel.getOutputStream().write(bytes("*RST;*OPC?\n"));
      assertThat(panel.getInputStream().read()).isEqualTo('1');
    }
    assertThat(cell().currentA()).isNegative();
    channel().off();
    assertThat(cell().currentA()).isZero();
    assertThat(channel().read().voltageV()).isNaN();
  }

  @Test
  final void refusesTheOtherFamily() throws Exception {
    connect();
    proxy.rewriteReplies(reply -> bytes(text(reply).replaceFirst("MODEL 24\\d\\d", "MODEL 2000")));
    assertFails(instrument::connect, Kind.REFUSED);
  }
}
