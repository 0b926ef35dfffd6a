package org.cellrig.scheduler.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.ScriptedBench;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveEstimationTest {
  private static final List<String> CELLS = List.of("A", "B", "C");
  private static final List<String> ESTIMATORS = List.of("joint-ekf", Estimators.defaultName());

  @TempDir static Path dir;
  private static List<Entry> campaign;
  private static StudyReader undisturbed;

  @BeforeAll
  static void runUndisturbed() {
    ScriptedBench bench = new ScriptedBench("bench", 1);
    for (int k = 0; k < CELLS.size(); k++) {
      bench.cell(CELLS.get(k), 2 + 0.03 * k).checkup().age().checkup().age().checkup().age();
    }
    campaign = bench.entries();
    undisturbed = run("undisturbed.db", campaign, setup(true, ESTIMATORS, Estimators::create));
  }

  @AfterAll
  static void close() {
    undisturbed.close();
  }

  private static Setup setup(boolean virtualClock, List<String> names, Setup.Registry registry) {
    return new Setup(
        CELLS, ScriptedBench.TYPE, names.stream().distinct().toList(), virtualClock, registry);
  }

  private static StudyReader run(String name, List<Entry> entries, Setup setup) {
    try (Study study = Study.open(dir.resolve(name), Study.Sync.RELAXED)) {
      study.commit(entries);
      LiveEstimation.start(study, setup).finish(true);
    }
    return StudyReader.open(dir.resolve(name));
  }

  /** Commits in uneven groups, and now and then loses all that was held in memory. */
  private static StudyReader runWithCrashes(String name, Setup setup) {
    Random random = new Random(5);
    try (Study study = Study.open(dir.resolve(name), Study.Sync.RELAXED)) {
      Versions versions = new Versions(setup.virtualClock());
      Refits refits = new Refits(study, setup, versions);
      Estimates estimates = new Estimates(study, setup, versions);
      for (int at = 0; at < campaign.size(); ) {
        int end = Math.min(campaign.size(), at + 1 + random.nextInt(1200));
        study.commit(campaign.subList(at, end));
        at = end;
        if (random.nextBoolean()) {
          refits.pass(false);
        }
        estimates.pass(false);
        if (random.nextInt(4) == 0) {
          refits.close();
          estimates.close();
          versions = new Versions(setup.virtualClock());
          refits = new Refits(study, setup, versions);
          estimates = new Estimates(study, setup, versions);
        }
      }
      refits.close();
      estimates.close();
      LiveEstimation.start(study, setup).finish(true);
    }
    return StudyReader.open(dir.resolve(name));
  }

  private static List<Entry.Estimated> estimates(StudyReader reader) {
    return reader.recordings().stream()
        .flatMap(it -> reader.estimates(it.id(), 0, Long.MAX_VALUE).stream())
        .toList();
  }

  /** As a user would, from what is stored and the public estimators alone. */
  private static void assertReplayGivesTheStoredEstimates(StudyReader reader) {
    int compared = 0;
    for (StoredRecording recording : reader.recordings()) {
      List<Sample> samples = reader.samples(recording.id(), 0, (int) recording.samples());
      List<Entry.Takeover> takeovers = new ArrayList<>(reader.takeovers(recording.id()));
      takeovers.add(new Entry.Takeover(recording.id(), recording.samples(), 0, 0));
      for (int k = 0; k + 1 < takeovers.size(); k++) {
        Entry.Takeover from = takeovers.get(k);
        long endSeq = takeovers.get(k + 1).seq();
        FittedModel model =
            FittedModel.fromJson(fileOf(reader, from.modelVersion(), recording.cell()).json());
        for (String name : setup(true, ESTIMATORS, Estimators::create).estimators()) {
          Estimator replay = Estimators.create(name, model, Start.cold(from.newCapacityAh()));
          long seq = from.seq();
          for (Entry.Estimated live : reader.estimates(recording.id(), from.seq(), endSeq)) {
            if (live.estimator().equals(name)) {
              samples.subList((int) seq, (int) live.seq() + 1).forEach(replay::accept);
              seq = live.seq() + 1;
              assertThat(replay.estimate()).isEqualTo(live.estimate());
              assertThat(live.modelVersion()).isEqualTo(from.modelVersion());
              compared++;
            }
          }
        }
      }
    }
    assertThat(compared).isGreaterThan(1000).isEqualTo(estimates(reader).size());
  }

  private static Entry.ModelFile fileOf(StudyReader reader, int version, String cell) {
    return reader.modelFiles(version).stream()
        .filter(it -> it.cells().contains(cell))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void eachRoundGivesAVersionThatIsUsedAndFittedWithoutItsCell() {
    assertThat(undisturbed.refits()).extracting(Entry.Refitted::version).containsExactly(1, 2, 3);
    assertThat(undisturbed.refits()).extracting(Entry.Refitted::checkups).containsExactly(3, 6, 9);
    assertThat(estimates(undisturbed))
        .extracting(Entry.Estimated::modelVersion)
        .containsOnly(1, 2, 3);
    var others = undisturbed.findings().stream().filter(it -> !it.cell().equals("B")).toList();
    assertThat(fileOf(undisturbed, 3, "B").json()).isEqualTo(ModelFit.fit(others).toJson());
  }

  @Test
  void aRefitOfALongCampaignTakesEightCheckupsFromTheFirstToTheNewest() {
    ScriptedBench bench = new ScriptedBench("bench", 1);
    var cell = bench.cell("A", 2);
    for (int checkup = 0; checkup < 10; checkup++) {
      cell.checkup().age();
    }
    Setup alone = new Setup(List.of("A"), ScriptedBench.TYPE, List.of(), true, Estimators::create);
    try (StudyReader reader = run("long.db", bench.entries(), alone)) {
      assertThat(reader.refits())
          .extracting(Entry.Refitted::checkups)
          .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 8, 8);
      var taken = List.of(0, 1, 2, 3, 5, 6, 7, 9).stream().map(n -> reader.findings("A", n));
      assertThat(fileOf(reader, 10, "A").json()).isEqualTo(ModelFit.fit(taken.toList()).toJson());
    }
  }

  @Test
  void estimatorsGetTheFirstCheckupsCapacityAndTrackCoulombCounting() {
    // At C/10 the scripted cell moves 1.024 times its capacity between the cut-offs.
    StoredRecording aging = undisturbed.recordings("C").get(5);
    assertThat(undisturbed.takeovers(aging.id()).get(0).newCapacityAh())
        .isCloseTo(2.06 * 1.024, within(0.02));
    Entry.Estimated last = undisturbed.latestEstimates("C").get(0);
    assertThat(last.seq()).isEqualTo(aging.samples() - 1);
    assertThat(last.estimate().soc().mean()).isCloseTo(last.coulombSoc(), within(0.05));
  }

  @Test
  void aReplayGivesTheLiveEstimates() {
    assertReplayGivesTheStoredEstimates(undisturbed);
  }

  @Test
  void onTheVirtualClockNeitherTimingNorCrashesChangeANumber() {
    try (StudyReader crashed =
        runWithCrashes("virtual.db", setup(true, ESTIMATORS, Estimators::create))) {
      assertThat(estimates(crashed)).isEqualTo(estimates(undisturbed));
    }
  }

  @Test
  void inRealTimeAReplayGivesTheLiveEstimatesAcrossCrashes() {
    try (StudyReader crashed =
        runWithCrashes("real.db", setup(false, ESTIMATORS, Estimators::create))) {
      assertReplayGivesTheStoredEstimates(crashed);
    }
  }

  @Test
  void aBadFitIsKeptOutWithAWarning() {
    ScriptedBench bench = new ScriptedBench("bench", 1);
    bench.cell("A", 2).checkup().age().distorted(0.25).checkup().age();
    bench.cell("B", 2).checkup().age().checkup().age();
    bench.cell("C", 2).checkup().age().checkup().age();
    try (StudyReader reader =
        run("bad.db", bench.entries(), setup(true, List.of("ekf"), Estimators::create))) {
      assertThat(reader.refits()).extracting(Entry.Refitted::version).containsExactly(1, null);
      assertThat(reader.latestEvents(Entry.Level.WARNING, 1).get(0).value().message())
          .contains("after checkup 1 is kept out", "Model 1 stays in use");
      assertThat(reader.latestEstimates("B").get(0).modelVersion()).isEqualTo(1);
    }
  }

  /** Answers with the number of samples that it has seen, and fails on the hundredth. */
  private static final class Faulty implements Estimator {
    private int seen;

    @Override
    public void accept(Sample sample) {
      if (++seen == 100) {
        throw new StackOverflowError("too deep");
      }
    }

    @Override
    public Estimate estimate() {
      return Estimate.ofSoc(seen, 0);
    }
  }

  @Test
  void anEstimatorThatThrowsIsLoggedAndRestartedAndTouchesNoOther() {
    Setup.Registry registry =
        (name, model, start) ->
            name.equals("faulty") ? new Faulty() : Estimators.create(name, model, start);
    try (StudyReader reader =
        run("faulty.db", campaign, setup(true, List.of("faulty", "joint-ekf"), registry))) {
      assertThat(estimates(reader))
          .containsAll(
              estimates(undisturbed).stream()
                  .filter(it -> it.estimator().equals("joint-ekf"))
                  .toList());
      long recording = reader.recordings("A").get(2).id();
      List<Entry.Estimated> faulty =
          reader.estimates(recording, 100, 199).stream()
              .filter(it -> it.estimator().equals("faulty"))
              .toList();
      assertThat(faulty).isNotEmpty().allMatch(it -> it.estimate().soc().mean() == it.seq() - 99);
      assertThat(reader.latestEvents(Entry.Level.WARNING, 1).get(0).value().message())
          .contains("faulty", "too deep");
    }
  }

  @Test
  void anEstimatorThatHangsHoldsUpNeitherCommitsNorTheExit() throws Exception {
    CountDownLatch entered = new CountDownLatch(1);
    Semaphore never = new Semaphore(0);
    Setup.Registry hanging =
        (name, model, start) -> {
          entered.countDown();
          never.acquireUninterruptibly();
          return new Faulty();
        };
    try (Study study = Study.open(dir.resolve("hung.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      Follower live = LiveEstimation.start(study, setup(true, List.of("hanging"), hanging));
      study.commit(campaign.subList(0, campaign.size() / 2));
      live.wake();
      ScriptedBench.await("the estimator", () -> entered.getCount() == 0);
      study.commit(campaign.subList(campaign.size() / 2, campaign.size()));
      live.finish(false);
      assertThat(reader.recordings()).isEqualTo(undisturbed.recordings());
    } finally {
      never.release(1000);
    }
  }
}
