package org.cellrig.schedules.internal.formats;

import org.cellrig.schedules.internal.translation.Target;

/** What no maker's file can hold of a cell type's trip limits. */
final class Safety {
  private Safety() {}

  static String temperatureNote(Target target) {
    return target.hasSensor()
        ? "The highest temperature is a limit on the channel's first sensor, which must be on the"
            + " cell. The file cannot hold the lowest temperature or the rate of warming."
        : "The file has no temperature limit, since the lab file gives a channel no sensor of its own.";
  }
}
