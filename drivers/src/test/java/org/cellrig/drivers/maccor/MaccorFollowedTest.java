package org.cellrig.drivers.maccor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.emulator.FollowedContract;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

class MaccorFollowedTest extends FollowedContract {
  @Override
  protected InstrumentConfig config() {
    return MacNetFaults.config(true);
  }

  @Override
  protected String schedule() {
    return "Aging.000";
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return MacNetFaults.withOverflow(reply);
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return MacNetFaults.result(request, "2", "Procedure not found");
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return MacNetFaults.result(request, "3", "OK");
  }

  @Test
  void reproducesTheRecordedStatusExchange() throws Exception {
    connect();
    String request =
        "{\"jsonrpc\":\"2.0\",\"method\":\"MacNet\",\"params\":{\"FClass\":4,\"FNum\":7,\"Chan\":2},\"id\":1987}";
    String reply =
        """
        {"jsonrpc":"2.0","result":{"FClass":4,"FNum":7,"Chan":2,"RF1":0,"RF2":192,"Stat":0,
        "LastRecNum":4225,"Cycle":0,"Step":5,"TestTime":2.0,"StepTime":1.0,"Capacity":0,"Energy":0,
        "Current":0,"Voltage":3.85,"TesterTime":"2022-10-13T12:32:56"},"id":1987}\r
        """;
    proxy.intercept(sent -> Rig.text(sent).equals(request) ? Rig.bytes(reply) : null);
    Reading reading = channel().read();
    assertThat(reading)
        .isEqualTo(new Reading(3.85, 0, reading.temperatureC(), Double.NaN, false, null));
  }

  @Test
  void theCounterAdmitsAnOutageThatSpansSteps() throws Exception {
    connect();
    work();
    assertThat(counterAh()).as("an earlier run counted from elsewhere").isNaN();
    rig.advance(600);
    assertThat(counterAh()).isCloseTo(cell().deliveredAh(), within(1e-4));
    rig.advance(9000);
    channel().read();
    assertThat(counterAh()).isNaN();
    assertThat(counterAh()).isNotNaN();
  }

  private double counterAh() throws Exception {
    return channel().poll("").get(0).reading().counterAh();
  }
}
