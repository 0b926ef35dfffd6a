package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;

/** The dashboard and the report, as a person with a browser meets them. */
class BrowserTest {
  private static final String LAB =
      """
      instruments:
        cycler: {driver: simulated}
      channels:
        ch1: {instrument: cycler, channel: 1}
        ch2: {instrument: cycler, channel: 2}
      """;

  private static final String CAMPAIGN =
      """
      cell_type:
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V}
        trip_limits:
          min_voltage: 2.5 V
          max_voltage: 4.25 V
          max_charge_current: 2C
          max_discharge_current: 2C
          min_temperature: 0 degC
          max_temperature: 70 degC
      cells: {A: ch1, B: ch2}
      aging:
        steps: [Discharge at 1C for 20 minutes, Charge at 1C for 20 minutes]
      checkup:
        every: 5000 cycles
        tests:
          - name: cycle
            steps:
              - Charge CC-CV at 1C until full
              - Discharge at 1C until empty
              - Rest for 5 minutes
              - Charge CC-CV at 1C until full
              - Discharge at 1C for 10 minutes
      estimators: [joint-ekf]
      end: {soh_below: 50%}
      """;

  private static final String A = "[data-name=A] ";

  @TempDir Path folder;
  private Browser browser;
  private Process cellrig;
  private String url;

  @BeforeEach
  void startBrowser() {
    browser = Browser.start();
  }

  @AfterEach
  void end() {
    if (cellrig != null) {
      cellrig.destroyForcibly().onExit().join();
    }
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void watchesARunPausesACellAndOpensTheReport() throws Exception {
    Path db = folder.resolve("lab.db");
    open("run", campaign(), "--speed", 3000);

    browser.text(A + ".estimates");
    String voltage = browser.text(A + "[data-reading=Voltage]");
    browser.await(
        "a new voltage", () -> !browser.text(A + "[data-reading=Voltage]").equals(voltage));
    assertThat(browser.text(".verdict h2")).isEqualTo("All is well");

    browser.click(A + "[data-command=stop]");
    browser.click("dialog button[value='']");
    browser.click(A + "[data-command=pause]");
    browser.click("dialog button[value=yes]");
    browser.text("[data-name=A][data-state=paused]");
    // What is left is the sensor's offset, against 5 A.
    browser.await(
        "no current", () -> browser.text(A + "[data-reading=Current]").matches("−?0\\.00[01] A"));
    assertThat(browser.text(".verdict")).contains("Needs attention", "A: paused");
    try (StudyReader study = StudyReader.open(db)) {
      assertThat(study.cellStatuses())
          .extracting(Entry.CellStatus::state)
          .containsExactly("paused", "running");
      assertThat(study.cellStatuses().get(0).currentA()).isBetween(-0.001, 0.001);
    }

    browser.click(A + "h2 a");
    browser.text("body[data-drawn] #charts");
    assertThat(browser.count(".chart:not([hidden]) canvas")).isEqualTo(6);
    new Actions(browser.driver())
        .dragAndDropBy(browser.driver().findElement(By.className("u-over")), 200, 0)
        .perform();
    browser.await("a zoom", () -> browser.driver().getCurrentUrl().contains("from_s="));
    browser.click(A + "[data-command=resume]");
    browser.click("dialog button[value=yes]");
    browser.text("[data-name=A][data-state=running]");
    assertThat(browser.complaints()).isEmpty();

    cellrig.destroy();
    assertThat(cellrig.waitFor(120, TimeUnit.SECONDS)).isTrue();
    assertThat(browser.text("#ended .verdict")).contains("interrupted");
    browser.driver().get("about:blank");
    browser.complaints();

    Path report = folder.resolve("report.html");
    assertThat(
            Cli.run("report", "--db", db, "--out", report, "--estimator", "joint-ekf").exitCode())
        .isZero();
    browser.driver().get(report.toUri().toString());
    assertThat(browser.text("body")).contains("Simulated", "OCV by SOH", "A: SOC less the count");
    assertThat(browser.count("figure > svg")).isGreaterThan(10);
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void asksForTheTokenMarksStaleCellsAndShowsMarkupAsText() throws IOException {
    String name = "north/<img src=x> & ü?#";
    Path db =
        new MadeUpStudy("<h3>c</h3>", false)
            .cell(name, "running", 600)
            .spikes(name, 1000)
            .add(new Entry.Event(Instant.now(), name, Entry.Level.ALARM, "<img src=y>"))
            .writeTo(folder.resolve("lab.db"));
    open("serve", "--db", db, "--token-env", "TOKEN");

    String first = browser.driver().getWindowHandle();
    browser.text("dialog");
    browser.driver().switchTo().newWindow(WindowType.TAB).get(url);
    browser.type("dialog input", "a-token-of-some-length\n");
    browser.text(".card");
    browser.driver().close();
    browser.driver().switchTo().window(first);
    assertThat(browser.text("[data-state=stale] h2")).isEqualTo(name);
    assertThat(browser.text("#events")).contains("<img src=y>");
    assertThat(browser.count("img, h3, [data-command]")).isZero();
    assertThat(browser.complaints()).allMatch(line -> line.contains("401"));

    browser.click(".card h2 a");
    browser.text("body[data-drawn] #charts canvas");
    assertThat(browser.count("img")).isZero();
    assertThat(browser.complaints()).isEmpty();
    assertThat(log()).doesNotContain("a-token-of-some-length");
  }

  @Test
  @Tag("long")
  void aTripStaysRedUntilItIsClearedAndTheEndOfTheRunIsExplained() throws Exception {
    open("run", campaign(), "--speed", 100);
    browser.text("[data-name=A][data-state=running]");

    assertThat(command("trouble", "over-temperature", "A")).contains("A now has over-temperature");
    browser.text("[data-name=A][data-state=tripped]");
    for (String page : List.of("cell?name=B", "study", "bench", "")) {
      browser.driver().get(url + page);
      assertThat(browser.text(".verdict.alarm")).as(page).contains("A: tripped");
    }
    assertThat(browser.text("#events li time")).startsWith("day 0 ");

    command("trouble", "--clear");
    browser.await(
        "a cell below its limit",
        () -> browser.text(A + "[data-reading=Temperature]").matches("[2-5]\\d\\..*"));
    command("stop", "A");
    browser.text("[data-name=A][data-state=tripped][data-live=false]");
    browser.click("#events [data-acknowledge]");
    browser.type("dialog textarea", "Only a drill");
    browser.click("dialog button[value=yes]");
    assertThat(browser.text("#events .seen")).endsWith("Only a drill");
    assertThat(browser.text(".verdict.alarm")).contains("A: tripped");

    confirm(A + "[data-command=clear_trip_and_resume]");
    browser.text("[data-name=A][data-state=running]");
    assertThat(browser.count(".verdict.alarm")).isZero();

    confirm("header [data-command=stop]");
    browser.await("the end", () -> !cellrig.isAlive());
    assertThat(browser.text("#ended .verdict:has(code)")).contains("2 stopped", "cellrig serve");
    assertThat(browser.count("[data-state=stopped][data-live=false] .age")).isEqualTo(2);
    assertThat(browser.count("#offline:not([hidden]), [data-command]")).isZero();
    assertThat(Sql.rows(folder.resolve("lab.db"), "SELECT cell, note FROM acknowledgements"))
        .containsExactly("A|Only a drill");
  }

  @Test
  @Tag("long")
  void resumesOnlyTheCellsThatAreChosenAndOutlivesAKill() throws Exception {
    open("run", campaign(), "--speed", 100);
    browser.text("[data-name=B][data-state=running]");
    command("stop", "B");
    browser.text("[data-name=B][data-state=stopped]");
    confirm(A + "[data-command=pause]");
    browser.text("[data-name=A][data-state=paused] [data-command=resume]:focus");

    browser.click("header [data-command=resume]");
    assertThat(browser.text("dialog .names")).contains("A paused", "B stopped");
    browser.click("dialog button[value=yes]");
    browser.text("[data-name=A][data-state=running]");
    assertThat(browser.count("[data-name=B][data-state=stopped]")).isOne();

    browser.click(A + "h2 a");
    browser.click("#cell [data-command=note]");
    browser.type("dialog textarea", "Holder tightened");
    browser.click("dialog button[value=yes]");
    assertThat(browser.text("#marks li")).contains("Holder tightened");
    assertThat(browser.text("#plan details[open]")).contains("cycle", "the cell is here");

    cellrig.destroyForcibly().onExit().join();
    assertThat(browser.text("#offline:not([hidden])")).contains("outputs still on");
    assertThat(browser.text("[data-name=A][data-state=stale]")).contains("not known", "Not live");
    browser.click("[aria-label='Zoom in']");
    assertThat(browser.text("#missing:not(:empty)")).contains("does not answer");

    start(URI.create(url).getPort(), "run", campaign(), "--speed", 100);
    browser.text("[data-name=A][data-state=running][data-live=true]");
    browser.await("the charts", () -> browser.count("#missing:empty, #offline[hidden]") == 2);
  }

  @Test
  @Tag("long")
  void keepsTheViewInTheAddressAndReadsOutOnlyWhatWasStored() throws IOException {
    MadeUpStudy study = new MadeUpStudy("c", true).cell("A", "finished", 600);
    study.checkup("A", 0, 2).checkup("A", 1, 1.8);
    study.estimate("late", 398, 0.5, 0.01).estimate("late", 399, 0.5, 0.01);
    open("serve", "--db", study.writeTo(folder.resolve("lab.db")));
    browser.click(A + "h2 a");

    browser.click("[data-pick='0']");
    assertThat(browser.text("#checkup:has(svg[role=img])"))
        .contains("2.000\u00a0Ah, SOH 100.0\u00a0%");
    browser.await(
        "a readout in checkup 0",
        () -> {
          browser.type("#charts", Keys.ARROW_RIGHT);
          return browser.text("#cursor").contains("checkup 0 · cycles");
        });
    assertThat(browser.text("[data-trace=late] output")).isEqualTo("–");
    assertThat(browser.text("[data-trace=checkups] output")).isEqualTo("100.0");

    String zoomed = browser.driver().getCurrentUrl();
    new Actions(browser.driver())
        .doubleClick(browser.driver().findElement(By.cssSelector("[data-trace=late]")))
        .perform();
    assertThat(browser.driver().getCurrentUrl()).isEqualTo(zoomed);
    browser.click("[data-trace=late]");
    browser.driver().navigate().refresh();
    browser.text("[data-trace=late][aria-pressed=false]");

    browser.driver().get(url + "cell?name=A&from_s=1&to_s=2");
    assertThat(browser.text("#missing:not(:empty)")).contains("No sample lies in this span");
    assertThat(browser.count(".chart:not([hidden]) canvas")).isEqualTo(5);
    assertThat(browser.complaints()).isEmpty();
  }

  private Path campaign() throws IOException {
    Files.writeString(folder.resolve("lab.yaml"), LAB);
    return Files.writeString(folder.resolve("campaign.yaml"), CAMPAIGN);
  }

  private void confirm(String button) {
    browser.click(button);
    browser.click("dialog button[value=yes]");
  }

  /** Runs a command beside the run, and gives what it printed. */
  private String command(Object... args) throws IOException, InterruptedException {
    Path printed = Files.createTempFile(folder, "command", ".txt");
    ProcessBuilder command = Cli.process(printed, args);
    command.environment().put("CELLRIG_HOME", folder.toString());
    int exitCode = command.start().waitFor();
    assertThat(exitCode).as(Files.readString(printed)).isZero();
    return Files.readString(printed);
  }

  /** Starts cellrig, and goes to the address that it prints. */
  private void open(Object... args) throws IOException {
    start(0, args);
    browser.driver().get(url);
  }

  private void start(int port, Object... args) throws IOException {
    ProcessBuilder command = Cli.process(Files.writeString(folder.resolve("log"), ""), args);
    command.command().addAll(List.of("--port", String.valueOf(port)));
    command.environment().put("TOKEN", "a-token-of-some-length");
    command.environment().put("CELLRIG_HOME", folder.toString());
    cellrig = command.start();
    Pattern printed = Pattern.compile("Dashboard: (\\S+/)\\R");
    browser.await("the address", () -> !cellrig.isAlive() || printed.matcher(log()).find());
    Matcher address = printed.matcher(log());
    assertThat(address.find()).as(log()).isTrue();
    url = address.group(1);
  }

  private String log() {
    try {
      return Files.readString(folder.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
