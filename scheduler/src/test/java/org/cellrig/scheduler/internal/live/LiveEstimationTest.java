package org.cellrig.scheduler.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.ScriptedBench;
import org.cellrig.scheduler.internal.refit.CellsOfType;
import org.cellrig.scheduler.internal.refit.Refits;
import org.cellrig.scheduler.internal.refit.Versions;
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
    undisturbed = run("undisturbed.db", campaign, setup(true, ESTIMATORS));
  }

  @AfterAll
  static void close() {
    undisturbed.close();
  }

  private static Setup setup(boolean virtualClock, List<String> names, EstimatorFactory... extra) {
    return setup(List.of(new CellsOfType(ScriptedBench.TYPE, CELLS)), virtualClock, names, extra);
  }

  private static Setup setup(
      List<CellsOfType> types,
      boolean virtualClock,
      List<String> names,
      EstimatorFactory... extra) {
    List<EstimatorFactory> all = new ArrayList<>(List.of(extra));
    names.forEach(name -> all.add(new Setup.Installed(name)));
    return new Setup(types, all, virtualClock, Setup.PATIENCE);
  }

  private record Made(String name, Function<Start, Estimator> maker) implements EstimatorFactory {
    @Override
    public Estimator create(CellModel model, Start start) {
      return maker.apply(start);
    }
  }

  /** Both jobs on the test's own thread, so that it decides when each takes a step. */
  private record Jobs(Refits refits, Estimates estimates) implements AutoCloseable {
    static Jobs of(Study study, Supplier<Setup> setup) {
      Versions versions = new Versions();
      boolean virtualClock = setup.get().virtualClock();
      return new Jobs(
          new Refits(
              study.reader(), study::commit, () -> setup.get().types(), virtualClock, versions),
          new Estimates(study.reader(), study::commit, setup, versions));
    }

    void catchUp() {
      boolean more = true;
      while (more) {
        more = refits.pass(true);
        more |= estimates.pass(true);
      }
    }

    @Override
    public void close() {
      refits.close();
      estimates.close();
    }
  }

  private static StudyReader run(String name, List<Entry> entries, Setup setup) {
    try (Study study = Study.open(dir.resolve(name), Study.Sync.RELAXED)) {
      study.commit(entries);
      new LiveFollower(study, setup).finish(true);
    }
    return StudyReader.open(dir.resolve(name));
  }

  /** Commits in uneven groups, and now and then loses all that was held in memory. */
  private static StudyReader runWithCrashes(String name, Setup setup) {
    Random random = new Random(5);
    try (Study study = Study.open(dir.resolve(name), Study.Sync.RELAXED)) {
      Jobs jobs = Jobs.of(study, () -> setup);
      for (int at = 0; at < campaign.size(); ) {
        int end = Math.min(campaign.size(), at + 1 + random.nextInt(1200));
        study.commit(campaign.subList(at, end));
        at = end;
        if (random.nextBoolean()) {
          jobs.refits().pass(false);
        }
        jobs.estimates().pass(false);
        if (random.nextInt(4) == 0) {
          jobs.close();
          jobs = Jobs.of(study, () -> setup);
        }
      }
      jobs.close();
      new LiveFollower(study, setup).finish(true);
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
        for (String name : ESTIMATORS) {
          Start start =
              reader.firstGuesses(recording.id(), from.seq()).stream()
                  .filter(it -> it.estimator().equals(name))
                  .map(it -> new Start(from.newCapacityAh(), it.soc(), it.soh(), Map.of()))
                  .findFirst()
                  .orElse(Start.cold(from.newCapacityAh()));
          Estimator replay = Estimators.create(name, model, start);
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
    Setup alone =
        setup(List.of(new CellsOfType(ScriptedBench.TYPE, List.of("A"))), true, List.of());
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
    assertThat(last.estimate().declined()).isNull();
    assertThat(last.estimate().soc().mean()).isCloseTo(last.coulombSoc(), within(0.05));
  }

  @Test
  void aReplayGivesTheLiveEstimates() {
    assertReplayGivesTheStoredEstimates(undisturbed);
  }

  @Test
  void onTheVirtualClockNeitherTimingNorCrashesChangeANumber() {
    try (StudyReader crashed = runWithCrashes("virtual.db", setup(true, ESTIMATORS))) {
      assertThat(estimates(crashed)).isEqualTo(estimates(undisturbed));
    }
  }

  @Test
  void inRealTimeAReplayGivesTheLiveEstimatesAcrossCrashes() {
    try (StudyReader crashed = runWithCrashes("real.db", setup(false, ESTIMATORS))) {
      assertReplayGivesTheStoredEstimates(crashed);
    }
  }

  @Test
  void aBadFitIsKeptOutWithAWarning() {
    ScriptedBench bench = new ScriptedBench("bench", 1);
    bench.cell("A", 2).checkup().age().distorted(0.25).checkup().age();
    bench.cell("B", 2).checkup().age().checkup().age();
    bench.cell("C", 2).checkup().age().checkup().age();
    try (StudyReader reader = run("bad.db", bench.entries(), setup(true, List.of("ekf")))) {
      assertThat(reader.refits()).extracting(Entry.Refitted::version).containsExactly(1, null);
      assertThat(reader.latestEvents(Entry.Level.WARNING, 1).get(0).value().message())
          .contains("after checkup 1 of test is kept out", "Model 1 stays in use");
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
    Setup setup = setup(true, List.of("joint-ekf"), new Made("faulty", start -> new Faulty()));
    try (StudyReader reader = run("faulty.db", campaign, setup)) {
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
    Made hanging =
        new Made(
            "hanging",
            start -> {
              entered.countDown();
              never.acquireUninterruptibly();
              return new Faulty();
            });
    try (Study study = Study.open(dir.resolve("hung.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      Follower live = new LiveFollower(study, setup(true, List.of(), hanging));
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

  /** Repeats what it was told, and counts how many of its kind are open. */
  private record Echo(Start start, AtomicInteger open) implements Estimator, AutoCloseable {
    Echo {
      open.incrementAndGet();
    }

    @Override
    public void accept(Sample sample) {}

    @Override
    public Estimate estimate() {
      return Estimate.of(0.5, 0.1, start.soh() == null ? 0.77 : start.soh().mean(), 0.1);
    }

    @Override
    public void close() {
      open.decrementAndGet();
    }
  }

  @Test
  void anEstimatorThatHangsStopsItselfOnly() {
    Semaphore never = new Semaphore(0);
    Made hanging =
        new Made(
            "hanging",
            start -> {
              never.acquireUninterruptibly();
              return new Faulty();
            });
    Made sound = new Made("sound", start -> new Echo(start, new AtomicInteger()));
    Setup usual = setup(true, List.of(), hanging, sound);
    Setup hasty = new Setup(usual.types(), usual.estimators(), true, Duration.ofSeconds(2));
    try (StudyReader reader = run("hasty.db", campaign, hasty)) {
      assertThat(estimates(reader))
          .hasSameSizeAs(estimates(undisturbed))
          .allMatch(it -> it.estimator().equals("sound") == (it.estimate().declined() == null));
      assertThat(reader.latestEvents(Entry.Level.WARNING, 9))
          .singleElement()
          .satisfies(
              it -> assertThat(it.value().message()).contains("hanging has given no answer"));
    } finally {
      never.release(1000);
    }
  }

  @Test
  void anEstimatorIsToldWhatItKnewAndNeverWhatACheckupMeasured() {
    AtomicInteger open = new AtomicInteger();
    List<Start> starts = new CopyOnWriteArrayList<>();
    Made echo =
        new Made(
            "echo",
            start -> {
              starts.add(start);
              return new Echo(start, open);
            });
    List<CellsOfType> onlyB = List.of(new CellsOfType(ScriptedBench.TYPE, List.of("B")));
    try (StudyReader reader = run("echo.db", campaign, setup(onlyB, true, List.of(), echo))) {
      assertThat(starts).hasSize(5);
      assertThat(starts.get(0).soh()).isNull();
      assertThat(starts.subList(1, 5)).allMatch(it -> it.soh().mean() == 0.77 && it.soc() != null);
      assertThat(starts).allMatch(it -> it.newCapacityAh() == starts.get(0).newCapacityAh());
      assertThat(
              Assessment.of(List.of(reader.findings("B", 0), reader.findings("B", 2))).get(1).soh())
          .isCloseTo(0.92, within(0.01));
      assertThat(open).hasValue(0);
    }
  }

  @Test
  void theFirstEstimateOfARecordingKnowsTheCellsAge() {
    StoredRecording lastAging = undisturbed.recordings("C").get(5);
    Estimate first = undisturbed.estimates(lastAging.id(), 0, 1).get(0).estimate();

    assertThat(first.soh().mean()).isCloseTo(0.96 * 0.96, within(0.02));
    assertThat(first.soh().sigma()).isLessThan(0.035);
  }

  @Test
  void theStatusHasTheCountOfTheEstimates() {
    assertThat(undisturbed.cellStatuses())
        .hasSize(3)
        .allSatisfy(
            status ->
                assertThat(status.soc())
                    .isGreaterThan(0.9)
                    .isCloseTo(
                        undisturbed.latestEstimates(status.cell()).get(0).coulombSoc(),
                        within(0.0005)));
  }

  @Test
  void typesAreNeverMixedAndCellsThatJoinLaterAreTakenUp() {
    CellType own = ScriptedBench.TYPE;
    CellType other = new CellType("other", 2, 4.2, 3.0, 0.1, own.trip());
    List<CellsOfType> later =
        List.of(new CellsOfType(own, List.of("A", "B")), new CellsOfType(other, List.of("C")));
    AtomicReference<Setup> setup =
        new AtomicReference<>(setup(later.subList(0, 1), true, List.of("ekf")));
    try (Study study = Study.open(dir.resolve("types.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader();
        Jobs jobs = Jobs.of(study, setup::get)) {
      study.commit(campaign.subList(0, campaign.size() / 2));
      jobs.catchUp();
      assertThat(reader.latestEstimates("C")).isEmpty();
      setup.set(setup(later, true, List.of("ekf")));
      study.commit(campaign.subList(campaign.size() / 2, campaign.size()));
      jobs.catchUp();

      assertThat(reader.refits())
          .extracting(Entry.Refitted::version)
          .containsExactly(1, 2, 3, 4, 5, 6);
      for (String cell : CELLS) {
        int version = reader.latestEstimates(cell).get(0).modelVersion();
        FittedModel model = FittedModel.fromJson(fileOf(reader, version, cell).json());
        String fittedOn = Map.of("A", "B", "B", "A", "C", "C").get(cell);
        assertThat(model.summary().checkups())
            .hasSize(3)
            .allMatch(it -> it.cell().equals(fittedOn));
        assertThat(reader.refits().get(version - 1).cellType())
            .isEqualTo(cell.equals("C") ? "other" : "test");
      }
    }
  }

  @Test
  void theCursorOfTheFirstReleaseIsRead() {
    assertThat(Cursor.read("7 0.25 true 2.0 2.1"))
        .isEqualTo(new Cursor(7, "0.25 true 2.0 2.1", Map.of()));
  }
}
