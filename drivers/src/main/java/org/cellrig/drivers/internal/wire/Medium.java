package org.cellrig.drivers.internal.wire;

import java.io.IOException;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Transport;

/** The cables to an instrument, and the time that passes on them. Drivers use no other clock. */
public interface Medium {
  /** This computer's network, serial ports and monotonic clock. */
  Medium REAL =
      new Medium() {
        @Override
        public Transport open(Address address, double timeoutS) throws IOException {
          return Transport.open(address, timeoutS);
        }

        @Override
        public long nanoTime() {
          return System.nanoTime();
        }

        @Override
        public void sleep(long milliseconds) throws InterruptedException {
          Thread.sleep(milliseconds);
        }
      };

  /** The real one, unless the instrument's address is on a {@link MemoryNetwork}. */
  static Medium of(InstrumentConfig config) {
    return MemoryNetwork.holding(config.address());
  }

  Transport open(Address address, double timeoutS) throws IOException;

  long nanoTime();

  void sleep(long milliseconds) throws InterruptedException;
}
