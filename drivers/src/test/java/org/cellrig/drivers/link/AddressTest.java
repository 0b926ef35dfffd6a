package org.cellrig.drivers.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class AddressTest {
  @Test
  void readsEachForm() {
    assertThat(Address.parse("tcp://LAB_PC-2:5025")).isEqualTo(new Address.Tcp("LAB_PC-2", 5025));
    assertThat(Address.parse("tcp://[::1]:0")).isEqualTo(new Address.Tcp("[::1]", 0));
    assertThat(Address.parse("serial://COM3"))
        .isEqualTo(new Address.Serial("COM3", 9600, 8, "none", 1));
    assertThat(
            Address.parse("serial:///dev/ttyUSB0?baud=19200&parity=even&data_bits=7&stop_bits=2"))
        .isEqualTo(new Address.Serial("/dev/ttyUSB0", 19_200, 7, "even", 2));
  }

  @Test
  void aMistakeGetsAnExample() {
    for (String wrong :
        new String[] {
          "COM3",
          "",
          "tcp://host",
          "tcp://host:99999",
          "tcp://a b:1",
          "tcp://host:1/x",
          "serial://",
          "serial://COM3?baud=fast",
          "serial://COM3?speed=9600"
        }) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Address.parse(wrong))
          .withMessageContaining("write");
    }
  }

  @Property(seed = "1", tries = 300)
  void whatIsAcceptedSurvivesPrinting(
      @ForAll boolean serial,
      @ForAll @StringLength(max = 6) @Chars({'a', '1', '1', ':', '?', '&', '=', '[', ']', '/', '%'})
          String rest) {
    Address address;
    try {
      address = Address.parse((serial ? "serial://" : "tcp://") + rest);
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("write");
      return;
    }
    assertThat(Address.parse(address.toString())).isEqualTo(address);
  }
}
