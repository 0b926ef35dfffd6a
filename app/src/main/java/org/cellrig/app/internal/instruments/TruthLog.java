package org.cellrig.app.internal.instruments;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.Lab;

/** A CSV file of what emulated cells really do, to hold a rehearsal's data against. */
final class TruthLog implements AutoCloseable {
  private final CSVPrinter csv;
  private final SimulatedBench bench;
  private final List<Lab.ChannelSpec> channels;

  TruthLog(Path file, SimulatedBench bench, List<Lab.ChannelSpec> channels) throws IOException {
    if (Files.isRegularFile(file) && Files.size(file) > 0) {
      throw new FileAlreadyExistsException(file.toString());
    }
    this.bench = bench;
    this.channels = channels;
    csv =
        CSVFormat.DEFAULT
            .builder()
            .setRecordSeparator('\n')
            .get()
            .print(Files.newBufferedWriter(file));
    csv.printRecord(
        "unix_s",
        "instrument",
        "channel",
        "voltage_v",
        "current_a",
        "delivered_ah",
        "temperature_c",
        "soc");
  }

  /** Adds a row for each cell, and makes them visible to other programs. */
  void append() throws IOException {
    for (Lab.ChannelSpec channel : channels) {
      SimulatedBench.Truth cell = bench.truth(channel.instrument(), channel.channel());
      csv.printRecord(
          BigDecimal.valueOf(System.currentTimeMillis(), 3),
          channel.instrument(),
          channel.channel(),
          cell.voltageV(),
          cell.currentA(),
          cell.deliveredAh(),
          cell.temperatureC(),
          cell.soc());
    }
    csv.flush();
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
