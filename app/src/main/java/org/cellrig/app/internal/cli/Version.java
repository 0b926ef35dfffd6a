package org.cellrig.app.internal.cli;

import org.cellrig.service.Cellrig;
import picocli.CommandLine.IVersionProvider;

/** The program's version, as the build wrote it into the jar. */
public final class Version implements IVersionProvider {
  public static final String NUMBER = Cellrig.version();

  @Override
  public String[] getVersion() {
    return new String[] {"cellrig " + NUMBER};
  }
}
