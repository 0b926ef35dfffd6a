package org.cellrig.drivers.maccor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MacNetTest {
  @Property(seed = "1", tries = 200)
  void aReplyEndsAtItsOwnBraceWhateverItsTextHolds(@ForAll String comment) throws Exception {
    byte[] reply =
        MacNet.function(1, 2).put("Comment", comment + "}\\\"{").toString().getBytes(UTF_8);
    assertThat(MacNet.jsonLength(reply, reply.length - 1)).isZero();
    assertThat(MacNet.jsonLength(Arrays.copyOf(reply, reply.length + 2), reply.length + 2))
        .isEqualTo(reply.length);
  }
}
