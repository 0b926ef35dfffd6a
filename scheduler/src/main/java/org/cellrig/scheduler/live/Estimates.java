package org.cellrig.scheduler.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;

/** Takes every cell a little further in each pass, and commits their estimates together. */
final class Estimates implements FollowerThread.Work {
  /** Samples per pass, shared among the cells. */
  private static final int PASS_SAMPLES = 50_000;

  private final Study study;
  private final StudyReader reader;
  private final Setup setup;
  private final Versions versions;
  private List<CellTrack> tracks = List.of();
  private List<Entry> unstored = List.of();

  Estimates(Study study, Setup setup, Versions versions) {
    this.study = study;
    this.setup = setup;
    this.versions = versions;
    reader = study.reader();
  }

  @Override
  public boolean pass(boolean last) {
    store();
    List<CellTrack> going = tracks.isEmpty() ? resume() : tracks;
    // If this pass fails halfway, the next starts again from what is stored.
    tracks = List.of();
    Versions.View view = versions.view();
    int limit = Math.max(64, PASS_SAMPLES / Math.max(1, going.size()));
    // Once control has ended, every core is free.
    List<CellTrack.Advance> advances =
        (last ? going.parallelStream() : going.stream())
            .map(it -> it.advance(view, limit))
            .toList();
    tracks = going;
    unstored = advances.stream().flatMap(advance -> advance.entries().stream()).toList();
    store();
    return advances.stream().anyMatch(CellTrack.Advance::more);
  }

  private List<CellTrack> resume() {
    Map<String, String> saved = reader.savedStates(CellTrack.KEY);
    Models models = new Models(reader);
    List<CellTrack> resumed = new ArrayList<>();
    for (String cell : setup.cells()) {
      resumed.add(new CellTrack(reader, setup, models, cell, saved.get(CellTrack.KEY + cell)));
    }
    return resumed;
  }

  private void store() {
    if (!unstored.isEmpty()) {
      study.commit(unstored);
      unstored = List.of();
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
