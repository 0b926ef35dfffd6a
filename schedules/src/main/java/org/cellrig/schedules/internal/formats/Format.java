package org.cellrig.schedules.internal.formats;

import java.util.List;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Schedule;

/** A way to write a schedule. */
public interface Format {
  Dialect dialect();

  /**
   * The schedule's file, under this name and the format's ending, and after it any that it names.
   */
  List<ScheduleFile> write(Schedule schedule, String stem);

  /** How to check such a file before a cell is connected. */
  String howToCheck();
}
