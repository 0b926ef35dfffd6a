package org.cellrig.drivers.neware;

import java.io.IOException;
import java.util.List;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StoredRecord;

/** A channel that runs cellrig's step files. A file's label is its name and its test's barcode. */
record NewareStepFileChannel(BtsChannel channel, StepFolder folder) implements StepFileChannel {
  @Override
  public Status status() throws InstrumentException {
    return channel.status();
  }

  @Override
  public Test latestTest() throws InstrumentException {
    return channel.latestTest();
  }

  @Override
  public String label(long test) throws InstrumentException {
    String barcode = channel.barcode();
    return channel.latestTest().id() == test ? barcode : "";
  }

  @Override
  public void write(String label, byte[] stepFile) throws IOException {
    folder.write(label, stepFile);
  }

  @Override
  public void withdraw(String label) throws IOException {
    folder.delete(label);
  }

  @Override
  public void start(String label) throws InstrumentException {
    channel.start(folder.pathThere(label), label);
  }

  @Override
  public void stop(long test) throws InstrumentException {
    if (channel.latestTest().id() == test) {
      channel.stop();
    }
  }

  @Override
  public List<StoredRecord> records(long test, long afterSeq) throws InstrumentException {
    return channel.download(test, afterSeq);
  }
}
