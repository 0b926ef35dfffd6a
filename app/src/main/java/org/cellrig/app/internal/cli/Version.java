package org.cellrig.app.internal.cli;

import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The program's version, as the build wrote it into the jar. */
public final class Version implements IVersionProvider {
  public static final String NUMBER =
      Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "dev");

  @Override
  public String[] getVersion() {
    return new String[] {"cellrig " + NUMBER};
  }
}
