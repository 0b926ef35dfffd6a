package org.cellrig.drivers.internal.wire;

import com.fazecast.jSerialComm.SerialPort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A serial port that the operating system lists.
 *
 * @param address as a lab file gives it
 */
public record ListedPort(String address, String description) {
  /** Opens none of them. COM2 comes before COM10. */
  public static List<ListedPort> all() {
    return Arrays.stream(SerialPort.getCommPorts())
        .map(
            port ->
                new ListedPort(
                    "serial://" + port.getSystemPortPath().replace("\\\\.\\", ""),
                    port.getDescriptivePortName()))
        .sorted(
            Comparator.comparingInt((ListedPort port) -> port.address().length())
                .thenComparing(ListedPort::address))
        .toList();
  }
}
