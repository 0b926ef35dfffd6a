package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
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
    Files.writeString(folder.resolve("lab.yaml"), LAB);
    Path campaign = Files.writeString(folder.resolve("campaign.yaml"), CAMPAIGN);
    Path db = folder.resolve("lab.db");
    open("run", campaign, "--speed", 3000);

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

    browser.click("dialog input");
    browser
        .driver()
        .findElement(By.cssSelector("dialog input"))
        .sendKeys("a-token-of-some-length\n");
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

  /** Starts cellrig, and goes to the address that it prints. */
  private void open(Object... args) throws IOException {
    ProcessBuilder command = Cli.process(Files.createFile(folder.resolve("log")), args);
    command.command().addAll(List.of("--port", "0"));
    command.environment().put("TOKEN", "a-token-of-some-length");
    command.environment().put("CELLRIG_HOME", folder.toString());
    cellrig = command.start();
    Pattern printed = Pattern.compile("Dashboard: (\\S+/)\\R");
    browser.await("the address", () -> !cellrig.isAlive() || printed.matcher(log()).find());
    Matcher address = printed.matcher(log());
    assertThat(address.find()).as(log()).isTrue();
    browser.driver().get(address.group(1));
  }

  private String log() {
    try {
      return Files.readString(folder.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
