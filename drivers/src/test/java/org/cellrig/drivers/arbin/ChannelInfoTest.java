package org.cellrig.drivers.arbin;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.link.Link;

class ChannelInfoTest {
  @Property(seed = "1", tries = 500)
  void aDamagedReplyGivesRealValuesOrAnError(
      @ForAll long seed, @ForAll @IntRange(min = 1770, max = 1800) int size) {
    ByteBuffer reply = CtiFaults.fields(new byte[size]).putInt(20, 1);
    Random random = new Random(seed);
    for (int i = 0; i < 6; i++) {
      reply.put(
          i == 0 ? 20 + random.nextInt(40) : size - 1 - random.nextInt(120),
          (byte) random.nextInt());
    }
    Link link =
        new Link(
            Rig.config("arbin", true),
            new DriverContext(null, name -> null, null),
            ArbinDriver.TIMEOUT,
            1);
    try {
      ChannelInfo info = ChannelInfo.find(reply, 0, 1, link);
      assertThat(Math.abs(info.voltageV()) + Math.abs(info.currentA()) + info.chargedAh())
          .isLessThan(3e9);
    } catch (InstrumentException e) {
      assertThat(e).hasMessageStartingWith("dut at ");
    }
  }
}
