package org.cellrig.drivers.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cellrig.drivers.FollowedChannel.Row;
import org.junit.jupiter.api.Test;

class SampleInboxTest {
  private static ObjectNode sample(int seq, double timeS) {
    ObjectNode sample = JsonNodeFactory.instance.objectNode().put("channel", 1).put("seq", seq);
    return sample.put("time_s", timeS).put("voltage_v", 3.7).put("current_a", -1);
  }

  @Test
  void lostGarbledAndRestartedSamplesBreakTheChain() {
    SampleInbox inbox = new SampleInbox(List.of("1"), 600);
    List.of(
            sample(1, 1),
            sample(2, 2),
            sample(2, 2),
            sample(4, 4),
            sample(5, 5).put("voltage_v", 9.9e37))
        .forEach(inbox::accept);
    assertThat(inbox.problem("1")).contains("voltage_v");
    List.of(sample(6, 6), sample(7, 7).put("channel", 2), sample(1, 0.5), sample(2, 1.5))
        .forEach(inbox::accept);
    assertThat(inbox.after("1", "1@1.0"))
        .extracting(Row::testTimeS, Row::complete)
        .containsExactly(
            tuple(2.0, true),
            tuple(4.0, false),
            tuple(6.0, false),
            tuple(0.5, false),
            tuple(1.5, true));
    assertThat(inbox.channels()).containsExactly("1");
  }

  @Test
  void anIdleChannelIsAliveButGivesNoRowsAndAnyFormOfFaultCounts() {
    SampleInbox inbox = new SampleInbox(List.of(), 600);
    inbox.accept(sample(1, 1).put("running", false).put("fault", 0));
    assertThat(inbox.after("1", "")).isEmpty();
    assertThat(inbox.latest("1").fault()).isNull();
    inbox.accept(sample(1, 1).put("fault", 12));
    assertThat(inbox.latest("1").fault()).isEqualTo("fault 12");
  }

  @Property(tries = 50, seed = "5")
  void everySampleIsTakenOnceHoweverPollsFall(@ForAll List<@IntRange(max = 5) Integer> bursts) {
    SampleInbox inbox = new SampleInbox(List.of("1"), 600);
    List<Integer> taken = new ArrayList<>();
    String bookmark = "";
    int sent = 0;
    for (int burst : bursts) {
      for (int i = 0; i < burst; i++, sent++) {
        inbox.accept(sample(sent, sent));
      }
      assertThat(inbox.after("1", bookmark)).hasSize(burst);
      for (Row row : inbox.after("1", bookmark)) {
        taken.add((int) row.testTimeS());
        bookmark = row.bookmark();
      }
    }
    assertThat(taken).isEqualTo(IntStream.range(0, sent).boxed().toList());
  }
}
