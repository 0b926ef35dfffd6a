package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.ElementNotInteractableException;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium as found on the PATH. Nothing is downloaded. */
record Browser(ChromeDriver driver) implements AutoCloseable {
  private static final Duration PATIENCE =
      Duration.ofSeconds(Long.getLong("browser.patience", 180));

  /** Skips the test where the browser or its driver is missing. */
  static Browser start() {
    File browser = onPath("chromium", "chromium-browser", "google-chrome", "chrome.exe");
    File driver = onPath("chromedriver", "chromedriver.exe");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(browser)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1280,1400");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
    return new Browser(
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options));
  }

  private static File onPath(String... names) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name).toPath()))
            .filter(Files::isExecutable)
            .findFirst();
    Assumptions.assumeTrue(found.isPresent(), () -> names[0] + " is not on the PATH");
    return found.orElseThrow().toFile();
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  /** The text of the first match, once there is one. */
  String text(String selector) {
    await(selector, () -> count(selector) > 0);
    return (String)
        driver.executeScript("return document.querySelector(arguments[0]).textContent", selector);
  }

  void click(String selector) {
    await(
        "a click on " + selector,
        () -> {
          try {
            driver.findElement(By.cssSelector(selector)).click();
            return true;
          } catch (NoSuchElementException
              | StaleElementReferenceException
              | ElementNotInteractableException e) {
            return false;
          }
        });
  }

  void type(String selector, CharSequence keys) {
    text(selector);
    driver.findElement(By.cssSelector(selector)).sendKeys(keys);
  }

  /** The console's errors and warnings since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  void await(String what, BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      assertThat(Instant.now())
          .as(() -> "waiting for " + what + ", with " + complaints())
          .isBefore(deadline);
      driver.executeAsyncScript("setTimeout(arguments[0], 100)");
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
