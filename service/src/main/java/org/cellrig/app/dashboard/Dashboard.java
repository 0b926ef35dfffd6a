package org.cellrig.app.dashboard;

import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.cellrig.scheduler.Steering;
import org.cellrig.service.internal.control.SteeringRoutes;
import org.cellrig.service.internal.dashboard.StudyRoutes;
import org.cellrig.service.internal.web.WebServer;
import org.jspecify.annotations.Nullable;

/**
 * The web server. It reads the study through connections of its own, so it shares no lock with a
 * run in the same process.
 */
public final class Dashboard implements AutoCloseable {

  /** Finds the run that is writing the study, if there is one. */
  public interface Runs {
    Optional<? extends Steering> current() throws IOException;
  }

  private final StudyRoutes study;
  private final WebServer server;

  /**
   * Starts to serve.
   *
   * @param token what every request for data must bear, if anything
   * @param json spells records as JSON
   * @throws IOException if the address cannot be had
   */
  public Dashboard(
      Path database,
      Runs runs,
      InetSocketAddress address,
      @Nullable String token,
      ObjectWriter json)
      throws IOException {

    server = new WebServer(address, token, json).studyPages();
    study = new StudyRoutes(database, () -> runs.current().isPresent());
    study.addTo(server);
    SteeringRoutes.addTo(server, runs::current, false);
    server.start();
  }

  /** The address to open on this computer. */
  public String url() {
    return server.url();
  }

  /** Gives the pages that are open the study's last state, which may take them a few seconds. */
  @Override
  public void close() {
    study.bidFarewell();
    server.close();
  }
}
