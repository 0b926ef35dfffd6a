package org.cellrig.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellrig.estimation.model.CellModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EstimatorsTest {
  @Test
  void theDefaultIsInstalled() {
    assertThat(Estimators.names()).contains(Estimators.defaultName(), "coulomb").isSorted();
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatThrownBy(() -> Estimators.check("kalman", Set.of()))
        .isInstanceOf(EstimationException.class)
        .hasMessageContainingAll("'kalman'", "coulomb", "joint-ekf");
  }

  @Test
  void wrongOptionsAreRefused() {
    assertThatThrownBy(() -> create("ukf", "recalculate-jacobian", "on"))
        .hasMessageContainingAll("ukf has no option 'recalculate-jacobian'", "ocv-shift");
    assertThatThrownBy(() -> create("ukf", "ocv-shift", "no")).hasMessageContaining("on or off");
    for (String value : List.of("0,005", "-1", "NaN", "Infinity", "")) {
      assertThatThrownBy(() -> create("ekf", "ocv-sigma-v", value))
          .hasMessageContainingAll("ocv-sigma-v", "'" + value + "'");
    }
  }

  @Test
  void brokenPluginsLeaveTheRestWorking(@TempDir Path folder) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.write(
        services.resolve(EstimatorFactory.class.getName()),
        List.of("lab.Missing", "Garbled", Nameless.class.getName(), Sound.class.getName()));
    Files.writeString(folder.resolve("Garbled.class"), "not a class file");
    URL[] path = {folder.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, getClass().getClassLoader())) {
      Estimators found = new Estimators(loader);

      assertThat(found.find("sound", Set.of())).isInstanceOf(Sound.class);
      assertThat(found.find("ekf", Set.of()).name()).isEqualTo("ekf");
      assertThatThrownBy(() -> found.find("missing", Set.of()))
          .hasMessageContainingAll("Not loaded", "lab.Missing", "Garbled", "has no name");
    }
  }

  private static void create(String name, String key, String value) {
    Estimators.create(name, KnownCell.ONE_PAIR, new Start(2, null, null, Map.of(key, value)));
  }

  /** A plug-in that works. */
  public static class Sound implements EstimatorFactory {
    @Override
    public String name() {
      return "sound";
    }

    @Override
    public Estimator create(CellModel model, Start start) {
      return Estimators.create("ekf", model, start);
    }
  }

  /** A plug-in that loads, and then fails. */
  public static final class Nameless extends Sound {
    @Override
    public String name() {
      throw new IllegalStateException("has no name");
    }
  }
}
