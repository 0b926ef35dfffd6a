package org.cellrig.drivers.internal.stepfile;

import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;

/** An instrument that takes no set-points, but starts the step files that cellrig writes. */
public interface StepFileCycler {
  Setting FOLDER =
      Setting.of(
          "step_folder",
          Setting.Kind.FOLDER,
          null,
          "the folder in which cellrig writes step files, such as C:\\cellrig\\steps");

  /** Whether this instrument runs the campaign's protocols as step files. */
  static boolean runsStepFiles(InstrumentConfig config) {
    return config.driver().equals("neware") && !FOLDER.text(config).isEmpty();
  }

  /** Whether the campaign's protocols do not run on this instrument, in any form. */
  static boolean onlyFollowed(InstrumentConfig config) {
    return config.followed() && !runsStepFiles(config);
  }

  StepFileChannel stepFileChannel(String name);
}
