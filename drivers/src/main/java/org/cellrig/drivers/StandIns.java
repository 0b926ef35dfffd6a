package org.cellrig.drivers;

/** The channels and chambers that the simulated drivers hand out in place of hardware. */
public interface StandIns {
  Channel channel(String instrument, String channel);

  Chamber chamber(String name);
}
