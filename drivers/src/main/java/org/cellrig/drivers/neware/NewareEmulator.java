package org.cellrig.drivers.neware;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.Emulator;
import org.cellrig.drivers.emulator.EmulatorHost;

/** The BTS Client's XML API, with its misspelt reply and its PC's code page. */
final class NewareEmulator implements Emulator {
  private static final Pattern ADDRESSED_ELEMENT =
      Pattern.compile("<(\\w+)\\s([^>]*chlid=[^>]*)>([^<]*)");
  private static final Charset CODE_PAGE = Charset.forName("windows-1252");

  /** Tests are numbered across a device's channels, and the numbers can pass 2^31. */
  private static final long FIRST_TEST_ID = 2_147_483_640L;

  private final Map<String, EmulatedNewareChannel> channels = new LinkedHashMap<>();
  private final String user;
  private final String password;

  NewareEmulator(InstrumentConfig config, EmulatorHost host) throws IOException {
    user = NewareDriver.USER.text(config);
    String secret = host.secret(Cyclers.PASSWORD, config);
    password = secret.isEmpty() ? NewareDriver.FACTORY_PASSWORD : secret;
    AtomicLong testIds = new AtomicLong(FIRST_TEST_ID);
    for (String name : config.channels()) {
      EmulatedNewareChannel channel =
          new EmulatedNewareChannel(host, config, name, testIds::getAndIncrement);
      channels.put(name, channel);
      host.everyTick(channel::tick);
    }
  }

  @Override
  public byte[] nextRequest(DataInputStream in) throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    while (!request.toString(UTF_8).endsWith("#\r\n")) {
      if (request.size() > 65_536) {
        throw new ProtocolException("a request has no end");
      }
      request.write(Emulator.readThrough(in, '\n'));
    }
    return request.toByteArray();
  }

  @Override
  public byte[] answer(byte[] bytes) throws InstrumentException {
    String request = new String(bytes, UTF_8);
    String command = content(request, "cmd");
    String body =
        switch (command) {
          case "connect" -> {
            boolean known =
                content(request, "username").equals(user)
                    && content(request, "password").equals(password);
            yield "<result>" + (known ? "ok" : "false") + "</result>";
          }
          case "getdevinfo" ->
              list("middle", channels.keySet().stream().map(NewareEmulator::describe).toList());
          default -> list("list", forEachChannel(command, request));
        };
    return ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<bts version=\"1.0\">\r\n  <cmd>"
            + command.replace("download", "donwload")
            + "_resp</cmd>\r\n  "
            + body
            + "\r\n</bts>\n\n#\r\n")
        .getBytes(CODE_PAGE);
  }

  private List<String> forEachChannel(String command, String request) throws InstrumentException {
    List<String> elements = new ArrayList<>();
    for (Matcher asked = ADDRESSED_ELEMENT.matcher(request); asked.find(); ) {
      String attributes = asked.group(2);
      String name =
          number(attributes, "devid")
              + "-"
              + number(attributes, "subdevid")
              + "-"
              + number(attributes, "chlid");
      EmulatedNewareChannel channel = channels.get(name);
      if (channel == null) {
        continue;
      }
      if (command.equals("download")) {
        elements.addAll(
            channel.download(
                number(attributes, "testid"),
                number(attributes, "startpos"),
                Math.min(1000, number(attributes, "count"))));
      } else if (command.equals("inquire")) {
        String live = channel.live(number(attributes, "barcode") == 1);
        elements.add("<inquire dev=\"27-" + name + "-0\" " + live + " />");
      } else {
        int chlid = attributes.indexOf("chlid=\"") + "chlid=\"".length();
        String echo = attributes.substring(0, attributes.indexOf('"', chlid) + 1);
        String more =
            command.equals("inquiredf") ? " " + channel.test(number(attributes, "testid")) : "";
        String text = carryOut(command, channel, attributes, unescape(asked.group(3)));
        elements.add(
            "<" + asked.group(1) + " " + echo + more + ">" + text + "</" + asked.group(1) + ">");
      }
    }
    return elements;
  }

  private static String carryOut(
      String command, EmulatedNewareChannel channel, String attributes, String text)
      throws InstrumentException {
    return switch (command) {
      case "inquiredf" -> String.valueOf(channel.complete(number(attributes, "testid")));
      case "getchlstatus" -> channel.workStatus();
      case "start" -> channel.start(text, attribute(attributes, "barcode")) ? "ok" : "false";
      case "stop" -> channel.stop() ? "ok" : "false";
      case "continue" -> channel.resume() ? "ok" : "false";
      default -> "false";
    };
  }

  private static String describe(String name) {
    return "<channel ip=\"127.0.0.1\" devtype=\"27\" devid=\"%s\" subdevid=\"%s\" Channelid=\"%s\">true</channel>"
        .formatted((Object[]) name.split("-", -1));
  }

  private static String list(String tag, List<String> elements) {
    return "<"
        + tag
        + " count=\""
        + elements.size()
        + "\">\r\n    "
        + String.join("\r\n    ", elements)
        + "\r\n  </"
        + tag
        + ">";
  }

  private static String content(String xml, String tag) {
    Matcher found = Pattern.compile("<" + tag + ">([^<]*)").matcher(xml);
    return unescape(found.find() ? found.group(1) : "");
  }

  private static String unescape(String text) {
    return text.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }

  private static String attribute(String attributes, String name) {
    String opening = " " + name + "=\"";
    int from = (" " + attributes).indexOf(opening) + opening.length() - 1;
    int to = attributes.indexOf('"', from);
    return from < opening.length() - 1 || to < 0 ? "" : unescape(attributes.substring(from, to));
  }

  private static long number(String attributes, String name) {
    try {
      return Long.parseLong(attribute(attributes, name));
    } catch (NumberFormatException e) {
      return 0;
    }
  }
}
