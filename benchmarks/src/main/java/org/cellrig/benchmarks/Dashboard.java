package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** A cell's page in headless Chromium, on a study whose one cell has ten million samples. */
final class Dashboard {
  private static final int LOADS = 5;

  /** Gives the milliseconds from the start of navigation to the frame after the plots are drawn. */
  private static final String AWAIT_DRAWN =
      """
      const done = arguments[0];
      const look = () =>
        requestAnimationFrame(
          document.querySelector("[data-drawn]") ? () => done(performance.now()) : look);
      look();
      """;

  private Dashboard() {}

  static List<Row> run(Workspace workspace) throws IOException, InterruptedException, SQLException {
    Path folder = Import.longStudy(workspace);
    if (!Files.exists(folder.resolve("lab.db"))) {
      Import.importLong(folder);
    }
    ChromeDriver browser = browser();
    try (Child server = Child.cellrig(folder, "serve", "--db", "lab.db", "--port", "0")) {
      String home = server.await("http://[\\w.]+:\\d+");
      // A person comes to a cell's page from the overview.
      drawnS(browser, home);
      double[] loadsS = new double[LOADS];
      for (int load = 0; load < LOADS; load++) {
        browser.get("about:blank");
        loadsS[load] = drawnS(browser, home + "/cell?name=" + Import.CELL);
      }
      double firstS = loadsS[0];
      Arrays.sort(loadsS);
      return List.of(
          new Row(
              "A cell's page, 10 million samples",
              Row.text("%.2f s at first; median of %d, %.2f s", firstS, LOADS, loadsS[LOADS / 2]),
              "",
              "1 s",
              loadsS[LOADS - 1] <= 1));
    } finally {
      browser.quit();
    }
  }

  private static double drawnS(ChromeDriver browser, String url) {
    browser.get(url);
    Object millis = Objects.requireNonNull(browser.executeAsyncScript(AWAIT_DRAWN));
    return ((Number) millis).doubleValue() / 1000;
  }

  private static ChromeDriver browser() throws IOException {
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Child.tool("chromedriver").toFile())
            .build();
    ChromeOptions options =
        new ChromeOptions()
            .addArguments("--headless=new", "--no-sandbox", "--window-size=1400,1000")
            .addArguments("--disable-dev-shm-usage", "--disable-background-networking")
            .addArguments(
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
    return new ChromeDriver(service, options);
  }
}
