package org.cellrig.app;

import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The program's version, as the build wrote it into the jar. */
final class Version implements IVersionProvider {
  static final String NUMBER =
      Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "dev");

  @Override
  public String[] getVersion() {
    return new String[] {"cellrig " + NUMBER};
  }
}
