package org.cellrig.drivers.internal.stepfile;

import java.io.IOException;
import java.util.List;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;

/** A channel on which each step file runs as a test, whose records the cycler keeps. */
public interface StepFileChannel {
  /** What the channel is doing now. */
  Status status() throws InstrumentException;

  /** The test that was started last, by anybody. */
  Test latestTest() throws InstrumentException;

  /**
   * What the latest test was started under, or nothing if that test is no longer this one. Like all
   * live values it may be some seconds old, and so be the label of the test before.
   */
  String label(long test) throws InstrumentException;

  /** Puts a step file where the cycler can open it. It starts nothing. */
  void write(String label, byte[] stepFile) throws IOException;

  /** Takes a file away again, so that a start which is still on its way finds nothing. */
  void withdraw(String label) throws IOException;

  /**
   * Asks once for the file of this label to be started, and does not wait for its test to show.
   *
   * @throws InstrumentException of the kind {@code REFUSED} if it surely has not started. After any
   *     other kind, only {@link #latestTest} can tell.
   */
  void start(String label) throws InstrumentException;

  /** Asks for a test to be stopped. Does nothing if another has been started since. */
  void stop(long test) throws InstrumentException;

  /** A bounded batch of a test's records, oldest first. None means that there are no more yet. */
  List<StoredRecord> records(long test, long afterSeq) throws InstrumentException;

  /** A channel's state. One that the driver does not know is {@code UNKNOWN}, and busy. */
  enum State {
    RUNNING,
    PAUSED,
    UNKNOWN,
    FINISHED,
    STOPPED,
    PROTECTED;

    public boolean idle() {
      return this == FINISHED || this == STOPPED || this == PROTECTED;
    }
  }

  /**
   * A channel at one moment.
   *
   * @param word the state in the cycler's own spelling
   * @param reading its live values, which are coarser and older than its records
   */
  record Status(State state, String word, Reading reading) {}

  /**
   * One run of a step file.
   *
   * @param records how many it has stored so far
   * @param complete whether the cycler says that no more will come
   */
  record Test(long id, long records, boolean complete) {}
}
