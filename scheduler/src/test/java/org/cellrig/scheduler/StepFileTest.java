package org.cellrig.scheduler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.State;
import org.cellrig.drivers.internal.wire.Cable;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.live.LiveFollower;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A campaign on a Neware that runs step files, through its real driver. */
class StepFileTest {
  private static final String DOWN = "Discharge at 1C for 2% SOC";
  private static final String UP = "Charge at 1C for 2% SOC";
  private static final String SHORT =
      "cells: {A: ch1}\ncheckup: {tests: [{steps: [%s, Rest for 1 min, %s, Rest for 30 s]}]}\n"
          .formatted(DOWN, UP);
  private static final String AGING =
      """
      cells: {A: ch1}
      checkup: {every: 6 cycles, tests: [{steps: [Rest for 20 s]}]}
      aging: {steps: [%s, Rest for 10 s, %s]}
      end: {checkups: 2}
      """
          .formatted(DOWN, UP);
  private static final String OWN_STEPS = "instruction NOT LIKE '%(%' ";

  @TempDir Path folder;
  private NewareLab lab;

  private NewareLab boot(String plan) throws IOException {
    lab = new NewareLab(folder, 1, plan);
    return lab.boot();
  }

  @AfterEach
  void close() {
    lab.close();
  }

  private List<String> steps() {
    return lab.rows(
        "SELECT instruction, end_reason FROM steps WHERE "
            + OWN_STEPS
            + "ORDER BY recording, step");
  }

  private double chargeOf(String instruction) {
    return lab.number(
        "SELECT total(charge_ah) FROM steps WHERE instruction = '" + instruction + "'");
  }

  @Test
  void decidesALoopThatEndsOnAVoltageAndCutsNoRestOrPulse() throws IOException {
    boot("""
            cells: {A: ch1}
            checkup:
              tests:
                - steps:
                    - repeat: {until: empty, steps: [Discharge at 2C for 15% SOC or until empty, Rest for 1 min, Discharge at 1C for 10 s, Rest for 30 s]}
                    - Rest for 2 min
            """)
        .finish();
    List<String> steps = steps();
    assertThat(steps.subList(0, 4))
        .containsExactly(
            "Discharge at 2C for 15% SOC or until empty|soc",
            "Rest for 1 min|time", "Discharge at 1C for 10 s|time", "Rest for 30 s|time");
    assertThat(steps)
        .endsWith(
            "Rest for 30 s|time",
            "Discharge at 2C for 15% SOC or until empty|empty",
            "Rest for 2 min|time");
    assertThat(lab.starts).hasSize(steps.size() / 4 + 2);
    assertThat(
            lab.number("SELECT max(end_s - start_s) FROM steps WHERE instruction LIKE '%between%'"))
        .isLessThan(10);
    assertThat(
            lab.number(
                "SELECT max(abs(end_s - start_s - 60)) FROM steps WHERE instruction = 'Rest for 1 min'"))
        .isLessThan(1.01);
    assertThat(lab.rows("SELECT * FROM gaps")).isEmpty();
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void aChargeNoFasterThanTheTaperIsFullOnlyAtTheCutOff() throws IOException {
    boot("""
        cells: {A: ch1}
        checkup:
          tests:
            - steps:
                - Charge CC-CV at 1C until C/3
                - repeat: {until: full, steps: [Charge CC-CV at C/10 for 1% SOC or until full, Rest for 10 s]}
        """)
        .finish();
    assertThat(steps()).last().asString().endsWith("|full");
    assertThat(
            lab.number(
                "SELECT voltage_v FROM samples WHERE current_a > 0.1 ORDER BY recording DESC, seq DESC"))
        .isCloseTo(4.2, within(0.001));
  }

  @Test
  void goesOnWhileThePcIsDownAndFetchesEveryRecord() throws IOException {
    boot(AGING).runUntilStep(DOWN);
    lab.run.commit();
    lab.pc.runFor(100);
    lab.pc.kill();
    lab.runFor(400);
    lab.boot().finish();
    assertThat(lab.starts).as("two checkups and one stretch of aging").hasSize(3);
    assertThat(lab.rows("SELECT cycle, end_reason FROM steps WHERE instruction = '" + UP + "'"))
        .containsExactly("1|soc", "2|soc", "3|soc", "4|soc", "5|soc", "6|soc");
    assertThat(lab.rows("SELECT * FROM gaps")).isEmpty();
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void pausesSkipsAndStopsAndTakesAStepUpWhereItWas() throws IOException {
    boot(SHORT).runUntilStep(DOWN);
    lab.runFor(20);
    assertThat(lab.order(Order.Kind.PAUSE).done()).isTrue();
    assertThat(lab.truth().outputOn()).isFalse();
    lab.runFor(300);
    lab.order(Order.Kind.RESUME);
    lab.runUntilStep("Rest for 1 min");
    assertThat(lab.order(Order.Kind.SKIP).done()).isTrue();
    lab.runUntilStep(UP);
    lab.runFor(20);
    lab.pc.kill();
    assertThat(
            new StoredOrders(lab.run.study(), lab.pc.outputs)
                .obey(new Order(Order.Kind.STOP, "A", "", ""))
                .done())
        .isTrue();
    assertThat(lab.truth().outputOn()).isFalse();
    lab.boot().runFor(100);
    assertThat(lab.state()).isEqualTo("stopped");
    lab.order(Order.Kind.RESUME);
    lab.finish();
    assertThat(steps())
        .containsExactly(
            DOWN + "|paused",
            DOWN + "|soc",
            "Rest for 1 min|skipped",
            UP + "|stopped",
            UP + "|soc",
            "Rest for 30 s|time");
    assertThat(chargeOf(DOWN)).isCloseTo(-0.1, within(0.0015));
    assertThat(chargeOf(UP)).isCloseTo(0.1, within(0.0015));
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void bringsACheckupForwardAndTakesAnEditOfTheAging() throws IOException {
    boot(AGING.replace("checkups: 2", "checkups: 3")).runUntilStep(UP);
    lab.order(Order.Kind.CHECKUP);
    lab.runUntilStep("Rest for 20 s");
    lab.runUntilStep(UP);
    lab.run.apply(
        lab.read(
            AGING.replace("checkups: 2", "checkups: 3").replace("Rest for 10 s", "Rest for 15 s")));
    lab.finish();
    assertThat(lab.rows("SELECT cycle FROM checkups")).containsExactly("0", "1", "7");
    assertThat(steps()).filteredOn("Rest for 15 s|time"::equals).hasSize(6);
    assertThat(
            lab.number(
                "SELECT max(end_s - start_s) FROM steps WHERE instruction LIKE '%could be stopped%'"))
        .isLessThan(6.1);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void setsTheChamberBetweenFilesAndStoresAGroupWithoutOne() throws IOException {
    lab =
        new NewareLab(
            folder,
            2,
            """
            checkup: {every: 1 hour, temperature: 25 degC, soak: 1 min, tests: [{steps: [Rest for 20 s]}]}
            end: {checkups: 2}
            groups:
              cycled:
                cells: {A: ch1}
                aging: {temperature: 30 degC, soak: 1 min, steps: [%s, Rest for 2 min, %s]}
              stored:
                cells: {B: ch2}
                aging: {store_at: 90%% SOC, temperature: 30 degC}
            """
                .formatted(DOWN, UP));
    lab.boot().runUntilStep(DOWN);
    lab.runFor(300);
    lab.run.commit();
    lab.pc.kill();
    lab.runFor(200);
    lab.boot().finish();
    assertThat(steps()).noneMatch(step -> step.contains("hold") || step.contains("chamber"));
    assertThat(
            lab.number(
                "SELECT min(chamber_c) FROM samples WHERE cell = 'A' AND abs(current_a) > 1"))
        .isGreaterThan(27.9);
    assertThat(lab.number("SELECT max(cycle) FROM checkups WHERE cell = 'A'")).isEqualTo(14);
    assertThat(
            lab.number(
                "SELECT total(end_s - start_s) FROM steps WHERE cell = 'B' AND instruction LIKE '%stor%'"))
        .isGreaterThan(3500);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void aFileKeepsItsChamberThroughALostLinkAndCtrlC() throws IOException {
    boot("cells: {A: ch1}\ncheckup: {temperature: 35 degC, soak: 1 min, tests: [{steps: [Discharge at C/20 for 3 h]}]}\n")
        .runUntilStep("Discharge");
    lab.cable =
        (address, request, instrument) ->
            address.contains("oven") ? Cable.SOUND.carry(address, request, instrument) : List.of();
    lab.runFor(4500);
    lab.cable = Cable.SOUND;
    lab.runFor(60);
    lab.run.active.interrupt();
    assertThat(lab.runUntil(lab.run.active::hasLeft, 30)).isTrue();
    lab.run.end();
    lab.runFor(3000);
    assertThat(lab.truth().temperatureC()).isGreaterThan(34);
    lab.boot().finish();
    assertThat(lab.starts).hasSize(1);
    assertThat(
            lab.number(
                "SELECT min(temperature_c) FROM samples WHERE current_a < -0.2 AND time_s > 3000"))
        .isGreaterThan(33);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void theNewareKeepsTheTripLimitsWhileThePcIsDown() throws IOException {
    boot("""
        checkup: {tests: [{steps: [Discharge at 2C for 10 min]}]}
        groups:
          warm:
            cells: {A: ch1}
            cell_type:
              trip_limits: {min_voltage: 2.3 V, max_voltage: 4.3 V, max_charge_current: 2C, max_discharge_current: 3C, min_temperature: 0 °C, max_temperature: 28 °C}
        """)
        .runUntilStep("Discharge");
    lab.run.commit();
    lab.pc.kill();
    lab.runFor(3000);
    lab.boot().runFor(30);
    assertThat(lab.run.cell("A").doing().detail()).contains("protection limit");
    assertThat(lab.number("SELECT max(temperature_c) FROM samples")).isBetween(28.0, 28.5);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void aCheckupGivesAModelAndTheAgingAfterItLiveEstimates() throws IOException {
    boot(
        """
        cells: {A: ch1}
        checkup: {every: 1 cycle, tests: [{protocol: capacity, with: {rate: 0.5C, charge_rate: 1C}}]}
        aging: {protocol: cycle-aging}
        estimators: [joint-ekf]
        end: {checkups: 2}
        """);
    LiveFollower live = LiveFollower.start(lab.run.study(), lab.campaign, true, List.of());
    lab.runUntilStep("Discharge at 2C");
    lab.runFor(600);
    lab.run.commit();
    live.finish(true);
    // One is stored each minute, in which this discharge moves 3 % of the capacity.
    assertThat(
            lab.number(
                "SELECT coulomb_soc FROM estimates WHERE estimator = 'joint-ekf' AND soc < 0.9 ORDER BY recording DESC, time_s DESC"))
        .isCloseTo(lab.truth().soc(), within(0.06));
  }

  private static boolean starts(byte[] request) {
    return new String(request, ISO_8859_1).contains("<cmd>start");
  }

  @Test
  void aStartWithNoReplyIsNotSentAgain() throws IOException {
    boot(SHORT).cable =
        (address, request, instrument) -> {
          List<Cable.Arrival> reply = Cable.SOUND.carry(address, request, instrument);
          return starts(request) ? List.of() : reply;
        };
    lab.finish();
    assertThat(lab.starts).hasSize(1);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void aStartThatNeverArrivedIsGivenUpForAnotherFile() throws IOException {
    boot(SHORT).cable =
        (address, request, instrument) ->
            starts(request) && lab.starts.size() == 1
                ? List.of()
                : Cable.SOUND.carry(address, request, instrument);
    lab.finish();
    assertThat(lab.starts).hasSize(2);
    assertThat(folder.resolve("steps").toFile().list()).containsExactly(lab.starts.get(1) + ".xml");
    assertThat(chargeOf(DOWN)).isCloseTo(-0.1, within(0.0015));
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void aFileThatWasGivenUpAndRunsAllTheSameIsStoppedAndLogged() throws IOException {
    boot(SHORT).cable =
        (address, request, instrument) ->
            starts(request) ? List.of() : Cable.SOUND.carry(address, request, instrument);
    lab.runUntil(() -> lab.starts.size() == 1, 100);
    String label = lab.starts.get(0);
    byte[] file = Files.readAllBytes(folder.resolve("steps").resolve(label + ".xml"));
    lab.order(Order.Kind.PAUSE);
    lab.runFor(200);
    lab.cable = Cable.SOUND;
    lab.atTheClient(
        channel -> {
          channel.write(label, file);
          channel.start(label);
          return true;
        });
    lab.runFor(7);
    assertThat(lab.truth().outputOn()).isFalse();
    lab.order(Order.Kind.RESUME);
    assertThat(lab.finish().state()).isEqualTo("finished");
    assertThat(lab.fetchedTests()).hasSize(2);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void neitherStopsNorAdoptsSomebodyElsesTest() throws IOException {
    lab = new NewareLab(folder, 1, SHORT);
    lab.startAnotherTest(100);
    lab.boot().runFor(50);
    assertThat(lab.state()).isEqualTo("tripped");
    lab.runFor(100);
    lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
    lab.runUntilStep(DOWN);
    lab.run.commit();
    lab.pc.kill();
    lab.runFor(600);
    long theirs = lab.startAnotherTest(5000);
    new StoredOrders(lab.run.study(), lab.pc.outputs)
        .obey(new Order(Order.Kind.PAUSE, "A", "", ""));
    lab.boot().runFor(60);
    assertThat(lab.run.cell("A").doing().detail()).contains("cellrig did not start");
    lab.order(Order.Kind.STOP);
    lab.runFor(60);
    assertThat(lab.atTheClient(channel -> channel.status().state()) == State.RUNNING).isTrue();
    assertThat(lab.fetchedTests()).hasSize(1).doesNotContain(theirs);
    assertThat(lab.faults()).isEmpty();
  }

  @Test
  void tripsWhenTheTestIsStoppedAtTheNewareOrItsCellOverheats() throws IOException {
    boot(SHORT).runUntilStep(DOWN);
    lab.atTheClient(
        channel -> {
          channel.stop(channel.latestTest().id());
          return true;
        });
    lab.runFor(30);
    assertThat(lab.run.cell("A").doing().detail()).contains("stopped at the Neware");
    lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
    lab.runUntilStep(UP);
    lab.cable =
        (address, request, instrument) ->
            List.of(
                new Cable.Arrival(
                    new String(instrument.get(), ISO_8859_1)
                        .replaceAll("T1=\"2", "T1=\"7")
                        .getBytes(ISO_8859_1),
                    0));
    lab.runFor(6);
    assertThat(lab.state()).isEqualTo("tripped");
    assertThat(lab.truth().outputOn()).isFalse();
  }

  @Test
  void holdsWhileTheFolderCannotBeWrittenAndRefusesWhatNoFileCanHold() throws IOException {
    lab = new NewareLab(folder, 1, SHORT);
    Files.writeString(folder.resolve("steps"), "in the way");
    lab.boot().runFor(100);
    assertThat(lab.state()).isEqualTo("holding");
    assertThat(lab.run.events)
        .filteredOn(event -> event.level() == Entry.Level.ALARM)
        .singleElement()
        .asString()
        .contains("step_folder");
    assertThatThrownBy(
            () ->
                lab.run.apply(
                    lab.read(SHORT.replace("Rest for 30 s", "Discharge at 3 W for 1 min"))))
        .hasMessageContainingAll("campaign.yaml:", "constant power");
    Files.delete(folder.resolve("steps"));
    assertThat(lab.finish().state()).isEqualTo("finished");
  }
}
