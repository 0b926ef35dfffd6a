package org.cellrig.drivers;

import java.util.List;

/** A cycler channel whose schedule the maker's software runs. */
public interface FollowedChannel {
  /** Measures now. */
  Reading read() throws InstrumentException;

  /**
   * Fetches what is new: the stored records after the bookmark where the instrument keeps them (a
   * bounded batch, oldest first), or else one present reading. An idle channel gives none.
   *
   * @param bookmark that of the last row taken, or empty at the start
   */
  List<Row> poll(String bookmark) throws InstrumentException;

  /**
   * Starts a schedule that is stored on the instrument's PC. The instrument learns nothing of the
   * cell, so the schedule must have its own limits and no C-rates.
   */
  void start(String schedule, String testName) throws InstrumentException;

  /** Starts a stored schedule on a cell of this capacity, under these limits where it takes any. */
  default void start(String schedule, String testName, double capacityAh, ChannelLimits limits)
      throws InstrumentException {
    start(schedule, testName);
  }

  /**
   * The test time of the last reading, if readings are stored rows that may be long past, as a
   * file's are. It is NaN for a channel that measures when it is read. Does no I/O.
   */
  default double readingTimeS() {
    return Double.NaN;
  }

  /** What has come up since the last call that a person should know, as sentences. Does no I/O. */
  default List<String> notices() {
    return List.of();
  }

  /** Stops the schedule. Returns only once it has read back that it has stopped. */
  void stop() throws InstrumentException;

  /**
   * One logged point of a running schedule.
   *
   * @param testTimeS the instrument's time since its test began
   * @param step the schedule's step number, or -1 where it is not told
   * @param cycle the schedule's cycle number, or -1 where it is not told
   * @param complete whether nothing that the instrument logged lies between this row and the last
   */
  record Row(
      String bookmark, double testTimeS, int step, int cycle, boolean complete, Reading reading) {}
}
