package org.cellrig.drivers.link;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.Map;

/** Where an instrument is: {@code tcp://HOST:PORT} or {@code serial://PORT?baud=9600}. */
public sealed interface Address {
  /** A TCP endpoint. */
  record Tcp(String host, int port) implements Address {
    @Override
    public String toString() {
      return "tcp://" + host + ":" + port;
    }
  }

  /**
   * A serial port and its line settings.
   *
   * @param port such as {@code COM3} or {@code /dev/ttyUSB0}
   * @param parity {@code none}, {@code even} or {@code odd}
   */
  record Serial(String port, int baud, int dataBits, String parity, int stopBits)
      implements Address {
    @Override
    public String toString() {
      return "serial://%s?baud=%s&data_bits=%s&parity=%s&stop_bits=%s"
          .formatted(port, baud, dataBits, parity, stopBits);
    }
  }

  /**
   * Reads an address. A serial line is 9600 baud, 8N1 unless it says otherwise.
   *
   * @throws IllegalArgumentException with what is wrong and a valid example
   */
  static Address parse(String text) {
    if (text.startsWith("serial://")) {
      return serial(text);
    }
    if (text.startsWith("tcp://")) {
      return tcp(text);
    }
    throw new IllegalArgumentException(
        "'"
            + text
            + "' is not an address; write tcp://192.168.1.20:5025, serial://COM3"
            + " or serial:///dev/ttyUSB0?baud=9600");
  }

  /** Reads the address of an instrument that has no serial link. */
  static Tcp tcp(String text) {
    String wrong = "'" + text + "' is not a host and a port; write it as tcp://192.168.1.20:5025";
    try {
      // Windows host names may hold an underscore, which URI.getHost() rejects.
      String authority = new URI(text).getRawAuthority();
      if (authority == null
          || !text.equals("tcp://" + authority)
          || !authority.matches("([\\w.-]+|\\[[0-9a-fA-F:.]+]):\\d{1,5}")) {
        throw new IllegalArgumentException(wrong);
      }
      int colon = authority.lastIndexOf(':');
      int port = Integer.parseInt(authority.substring(colon + 1));
      if (port > 65_535) {
        throw new IllegalArgumentException(wrong);
      }
      return new Tcp(authority.substring(0, colon), port);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(wrong, e);
    }
  }

  private static Serial serial(String text) {
    String[] parts = text.substring("serial://".length()).split("\\?", 2);
    if (parts[0].isBlank()) {
      throw new IllegalArgumentException(
          "'" + text + "' names no port; write serial://COM3 or serial:///dev/ttyUSB0");
    }
    Map<String, String> line = new HashMap<>();
    for (String option : parts.length == 1 ? new String[0] : parts[1].split("&", -1)) {
      if (!option.matches(
          "baud=[1-9]\\d{1,6}|data_bits=[78]|parity=(none|even|odd)|stop_bits=[12]")) {
        throw new IllegalArgumentException(
            "'"
                + option
                + "' in '"
                + text
                + "' is not a line setting; write, for example,"
                + " ?baud=19200&data_bits=7&parity=even&stop_bits=2");
      }
      String[] pair = option.split("=", 2);
      line.put(pair[0], pair[1]);
    }
    return new Serial(
        parts[0],
        Integer.parseInt(line.getOrDefault("baud", "9600")),
        Integer.parseInt(line.getOrDefault("data_bits", "8")),
        line.getOrDefault("parity", "none"),
        Integer.parseInt(line.getOrDefault("stop_bits", "1")));
  }
}
