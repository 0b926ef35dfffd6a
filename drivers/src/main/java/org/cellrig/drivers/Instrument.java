package org.cellrig.drivers;

import java.util.List;

/**
 * One connection to a cycler or a chamber, which all its channels share. Only one thread at a time
 * uses it and the handles that it gives out, and every exchange has a time-out. Handles stay valid
 * across reconnections.
 */
public interface Instrument extends AutoCloseable {
  /**
   * Opens the link, or opens it afresh after it was lost. Switches nothing.
   *
   * @return how the instrument identifies itself
   */
  String connect() throws InstrumentException;

  /** The channels that the instrument listed when it was connected; none if it does not tell. */
  default List<String> channelNames() {
    return List.of();
  }

  /** A channel that cellrig drives. Reading it switches nothing. */
  default Channel channel(String name) {
    throw new UnsupportedOperationException("this instrument has no driven channels");
  }

  /** A channel whose schedule the maker's software runs. */
  default FollowedChannel followedChannel(String name) {
    throw new UnsupportedOperationException("this instrument has no followed channels");
  }

  default Chamber chamber() {
    throw new UnsupportedOperationException("this instrument is not a chamber");
  }

  /** Drops the link. Switches nothing. */
  @Override
  void close();
}
