package org.cellrig.drivers.neware;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.link.Link;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The XML messages of the BTS Client. */
final class Bts {
  private static final String CLOSING_TAG = "</bts>";
  private static final int REMEMBERED = 256;
  private static final Pattern NOT_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private final Link link;
  private final DocumentBuilder parser;

  /** The command and the subject that each of the last replies answered, by its hash. */
  private final Map<Integer, List<String>> answered = new LinkedHashMap<>();

  Bts(Link link) {
    this.link = link;
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      parser = factory.newDocumentBuilder();
      // The default one prints to the console.
      parser.setErrorHandler(new DefaultHandler());
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("the JDK's XML parser is missing", e);
    }
  }

  /**
   * Sends a command, and returns the root of its reply.
   *
   * @param subject what it is about: a channel, some of its records, or nothing
   */
  Element call(String command, String subject, String body) throws InstrumentException {
    byte[] request =
        ("<?xml version=\"1.0\" encoding=\"UTF-8\" ?><bts version=\"1.0\"><cmd>"
                + command
                + "</cmd>"
                + body
                + CLOSING_TAG
                + "\n\n#\r\n")
            .getBytes(UTF_8);
    byte[] reply =
        command.equals("connect")
            ? link.exchangeSecret(request, Bts::length)
            : link.exchange(request, Bts::length, found -> !isCopy(found, command, subject));
    String text = new String(reply, ISO_8859_1);
    int start = text.indexOf('<');
    int end = text.lastIndexOf(CLOSING_TAG) + CLOSING_TAG.length();
    Element root;
    try {
      root =
          parser
              .parse(new InputSource(new StringReader(decode(reply, start, end))))
              .getDocumentElement();
    } catch (SAXException | IOException e) {
      throw link.garbled("the reply to " + command + " is not XML");
    }
    // The server misspells the replies to its download commands.
    if (!first(root, "cmd")
        .getTextContent()
        .strip()
        .replace("donwload", "download")
        .equals(command + "_resp")) {
      throw link.garbled("the reply does not answer " + command);
    }
    return root;
  }

  /** Sends a command that takes a list of channels, for one of them, and returns its element. */
  Element callForOne(String command, String tag, String channel, String attributes, String text)
      throws InstrumentException {
    String element =
        "<"
            + tag
            + " "
            + channel
            + attributes
            + (text.isEmpty() ? "/>" : ">" + escape(text) + "</" + tag + ">");
    return first(call(command, channel, "<list count=\"1\">" + element + "</list>"), tag);
  }

  /**
   * Replies bear no request's number, and records not even their channel or test. So one that has
   * answered another request before is passed over, unless it says nothing of any channel.
   */
  private boolean isCopy(byte[] reply, String command, String subject) {
    String text = new String(reply, ISO_8859_1);
    List<String> before = answered.get(text.hashCode());
    if (before != null
        && (!before.get(0).equals(command)
            || (!before.get(1).equals(subject)
                && (text.contains("<data ")
                    || text.contains(" dev=")
                    || text.contains(" chlid="))))) {
      return true;
    }
    answered.put(text.hashCode(), List.of(command, subject));
    if (answered.size() > REMEMBERED) {
      answered.remove(answered.keySet().iterator().next());
    }
    return false;
  }

  Element first(Element parent, String tag) throws InstrumentException {
    List<Element> found = all(parent, tag);
    if (found.isEmpty()) {
      throw link.garbled("a reply has no element " + tag);
    }
    return found.get(0);
  }

  static List<Element> all(Element parent, String tag) {
    NodeList nodes = parent.getElementsByTagName(tag);
    List<Element> elements = new ArrayList<>();
    for (int i = 0, count = nodes.getLength(); i < count; i++) {
      elements.add((Element) nodes.item(i));
    }
    return elements;
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** An attribute as a number; NaN if it is missing or is no number. */
  static double number(Element element, String attribute) {
    try {
      return Double.parseDouble(element.getAttribute(attribute));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** An attribute as a whole number that is not negative; -1 if it is missing or is none. */
  static long whole(Element element, String attribute) {
    try {
      return Math.max(-1, Long.parseLong(element.getAttribute(attribute).strip()));
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  /**
   * Replies declare UTF-8, but are in the code page of the Neware PC. Only free text is beyond
   * ASCII, so a character that comes out wrong changes no value.
   */
  private static String decode(byte[] reply, int start, int end) {
    return NOT_XML.matcher(new String(reply, start, end - start, UTF_8)).replaceAll("?");
  }

  /** A reply runs through its closing tag and the # line after it. */
  private static int length(byte[] bytes, int size) throws ProtocolException {
    String text = new String(bytes, 0, size, ISO_8859_1);
    // A byte-order mark may come first.
    if (size > 8 && !text.substring(0, 8).contains("<")) {
      throw new ProtocolException(
          "the reply is not the BTS Client's XML. Its port 502 is not Modbus");
    }
    int closed = text.indexOf(CLOSING_TAG);
    int terminator = closed < 0 ? -1 : text.indexOf("#\r\n", closed);
    return terminator < 0 ? 0 : terminator + 3;
  }
}
