package org.cellrig.drivers.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A serial port, through jSerialComm. */
final class SerialTransport implements Transport {
  static {
    // The library closes every port as the process ends, but waits for hooks of its own first.
    SerialPort.addShutdownHook(new Thread(PortHold::awaitNone, "cellrig-port-hold"));
  }

  private final SerialPort port;

  SerialTransport(Address.Serial address, int timeoutMs) throws IOException {
    try {
      port = SerialPort.getCommPort(address.port());
    } catch (SerialPortInvalidPortException e) {
      throw new IOException(
          "there is no such serial port. Check its name and the USB cable; " + knownPorts(), e);
    }
    int parity =
        switch (address.parity()) {
          case "even" -> SerialPort.EVEN_PARITY;
          case "odd" -> SerialPort.ODD_PARITY;
          default -> SerialPort.NO_PARITY;
        };
    int stopBits = address.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT;
    port.setComPortParameters(address.baud(), address.dataBits(), stopBits, parity);
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 100, timeoutMs);
    // The library's error codes mislead, so only this result is trusted.
    if (!port.openPort()) {
      throw new IOException(
          "the serial port does not open. Check its name, that no other program has it, and on"
              + " Linux that you are in the group dialout; "
              + knownPorts());
    }
  }

  private static String knownPorts() {
    String names =
        Arrays.stream(SerialPort.getCommPorts())
            .map(SerialPort::getSystemPortName)
            .collect(Collectors.joining(", "));
    return "this computer lists " + (names.isEmpty() ? "no serial ports" : names);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = port.readBytes(into, length, offset);
    if (count < 0) {
      throw new EOFException("the serial port has gone");
    }
    return count;
  }

  @Override
  public boolean hasInput() {
    return port.bytesAvailable() > 0;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("the serial port takes no data");
    }
  }

  @Override
  public void close() {
    port.closePort();
  }
}
