package org.cellrig.service.internal.autostart;

import java.io.IOException;
import java.nio.file.Path;

/** One service in the operating system's care. */
public interface Autostart {
  /** What the service is called where the system lists it. */
  String DESCRIPTION = "cellrig bench";

  /** After a crash, cells are unwatched for this long. */
  int RESTART_S = 5;

  /** How long the system waits for a bench to turn its outputs off. */
  int STOP_S = 300;

  /** Installs the service and starts it. One that exists is left alone, and reported. */
  void install(BenchLaunch bench) throws IOException;

  /** Writes what {@link #install} would set up to a file in this folder, and changes nothing. */
  Path describe(BenchLaunch bench, Path folder) throws IOException;

  /** Stops the service, which turns its outputs off, and then removes it. */
  void remove() throws IOException;

  /** The file that the bench's messages go to, or the command that shows them. */
  String log();
}
