package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.cellrig.store.StudyReader;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * Many simulated channels by the real clock, with every reading stored, estimated and published.
 */
final class RealTime {
  /** What lies beyond the time that is scored lets the followers end their pass. */
  private static final Duration RUN = Duration.ofSeconds(Punctuality.SCORED_S + 7);

  private static final int EARLIER_CELLS = 2;
  private static final String DISCHARGE =
      """
      checkup:
        tests:
          - name: %s
            steps: [Discharge at 0.5C for 10 minutes (%s second period)]
      """;

  private RealTime() {}

  static List<Row> run(Workspace workspace)
      throws IOException, InterruptedException, MqttException {
    // Live estimates need a model, which two other cells supply beforehand on the virtual clock.
    Path earlier = workspace.folder("real-time");
    Campaigns.age(earlier, EARLIER_CELLS, "25 degC");
    return List.of(
        row(workspace.folder("real-time-1000"), earlier, 1000, 1),
        row(workspace.folder("real-time-100"), earlier, 100, 0.1));
  }

  private static Row row(Path folder, Path earlier, int channels, double periodS)
      throws IOException, InterruptedException, MqttException {
    Path database = Files.copy(earlier.resolve("lab.db"), folder.resolve("lab.db"));
    Map<Long, BitSet> published;
    try (Broker broker = new Broker(folder)) {
      String mqtt = "mqtt: {url: '" + broker.url() + "'}\n";
      String checkup = Row.text(DISCHARGE, Punctuality.RECORDING, periodS);
      Campaigns.write(folder, EARLIER_CELLS + 1, channels, mqtt, checkup);
      try (Child run = Child.cellrig(folder, "run", "campaign.yaml", "--accept-changes")) {
        run.await("Connected to cycler");
        Thread.sleep(RUN.toMillis());
      }
      published = broker.received();
    }
    Punctuality found;
    try (StudyReader reader = StudyReader.open(database)) {
      found = Punctuality.of(reader, channels, periodS, published);
    }
    return new Row(
        Row.text("Real time, %,d channels at %.0f Hz, 512 MB heap", channels, 1 / periodS),
        found.text(),
        Row.text("the period: %,.0f ms", 1000 * periodS),
        "none lost, 99 % within 20 ms",
        found.lost() == 0 && found.lateS(0.99) < 0.02);
  }
}
