package org.cellrig.drivers.maccor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.link.WireText;

/** MacNet's messages: JSON-RPC, and the one binary frame that JSON cannot replace. */
final class MacNet {
  /** A value out of range, which switches that limit off. */
  static final float NO_LIMIT = 65_536;

  /** A tester may not echo ids, so replies are matched on function and channel instead. */
  private static final int ID = 1987;

  private static final int NOT_IN_DIRECT_MODE = 4;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> BINARY_RESULTS =
      List.of(
          "done",
          "this type of tester has no direct mode",
          "the channel is not active",
          "it came too soon after the last",
          "the channel is not in direct mode",
          "the channel is not ready yet");

  private final Link link;
  private final Link binaryLink;

  MacNet(Link link, Link binaryLink) {
    this.link = link;
    this.binaryLink = binaryLink;
  }

  /** The parameters of a function, to which a caller adds its arguments. */
  static ObjectNode function(int functionClass, int number) {
    return JSON.createObjectNode().put("FClass", functionClass).put("FNum", number);
  }

  static RawValue decimal(double value) {
    return new RawValue(WireText.decimal(value));
  }

  JsonNode call(ObjectNode params) throws InstrumentException {
    ObjectNode request = JSON.createObjectNode().put("jsonrpc", "2.0").put("method", "MacNet");
    request.set("params", params);
    byte[] bytes = request.put("id", ID).toString().getBytes(UTF_8);
    boolean secret = params.has("Password");
    byte[] reply =
        secret
            ? link.exchangeSecret(bytes, MacNet::jsonLength)
            : link.exchange(bytes, MacNet::jsonLength);
    String function = "MacNet function " + params.get("FClass") + "," + params.get("FNum");
    JsonNode root;
    try {
      root = JSON.readTree(reply);
    } catch (IOException e) {
      throw link.garbled("the reply to " + function + " is not JSON");
    }
    JsonNode result = root.path("result");
    if (!result.isObject()) {
      throw link.refused(
          function
              + " failed"
              + (secret
                  ? ""
                  : ": " + WireText.excerpt(root.path("error").toString().getBytes(UTF_8)))
              + ". Check the channel number, and user and password_env if MacNet asks for a login");
    }
    for (String key : List.of("FClass", "FNum", "Chan")) {
      if (params.has(key)
          && result.has(key)
          && result.path(key).asInt(-1) != params.path(key).asInt()) {
        throw link.garbled("the reply to " + function + " has another " + key);
      }
    }
    return result;
  }

  /** Calls a function that answers with OK or with a reason. */
  void command(ObjectNode params, String what) throws InstrumentException {
    String result = call(params).path("Result").asText();
    if (!result.equals("OK")) {
      throw link.refused(
          "channel "
              + (params.path("Chan").asInt() + 1)
              + " refuses "
              + what
              + ": "
              + WireText.excerpt(result.getBytes(UTF_8)));
    }
  }

  double number(JsonNode result, String key) throws InstrumentException {
    return link.measurement(result.path(key).asText(), key);
  }

  /**
   * Function 6,8 with mode R, which some testers ignore when it comes as JSON.
   *
   * @return false if the channel runs a procedure, which this leaves as it was
   */
  boolean restInBinary(int channel) throws InstrumentException {
    ByteBuffer frame = ByteBuffer.allocate(26).order(ByteOrder.LITTLE_ENDIAN);
    frame.putShort((short) 6).putShort((short) 8).putShort((short) channel).putShort((short) 18);
    frame.putFloat(0).putFloat(0).putFloat(NO_LIMIT).putFloat(0).put((byte) 4).put((byte) 'R');
    if (!binaryLink.isOpen()) {
      binaryLink.open();
    }
    byte[] reply = binaryLink.exchange(frame.array(), MacNet::binaryLength);
    // The form of this reply is not certain, so the caller also reads the channel back.
    int result = reply.length == 10 ? unsigned(reply, 8) : 0;
    if (result != 0 && result != NOT_IN_DIRECT_MODE) {
      String reason =
          result < BINARY_RESULTS.size() ? BINARY_RESULTS.get(result) : "code " + result;
      throw binaryLink.refused("channel " + (channel + 1) + " refuses to rest: " + reason);
    }
    return result == 0;
  }

  /** A reply may span many lines, so it ends with the brace that closes its first. */
  static int jsonLength(byte[] bytes, int size) throws ProtocolException {
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; i < size; i++) {
      byte b = bytes[i];
      if (quoted) {
        quoted = escaped || b != '"';
        escaped = !escaped && b == '\\';
      } else if (b == '{') {
        depth++;
      } else if (depth == 0 && !Character.isWhitespace(b)) {
        throw new ProtocolException("the reply is not JSON; MacNet's JSON port is usually 57570");
      } else if (b == '}' && --depth == 0) {
        return i + 1;
      } else {
        quoted = b == '"';
      }
    }
    return 0;
  }

  private static int binaryLength(byte[] bytes, int size) throws ProtocolException {
    if (size < 8) {
      return 0;
    }
    if (unsigned(bytes, 0) != 6 || unsigned(bytes, 2) != 8) {
      throw new ProtocolException("the reply is not binary MacNet; binary_port is usually 57560");
    }
    int length = 8 + unsigned(bytes, 6);
    return size < length ? 0 : length;
  }

  private static int unsigned(byte[] bytes, int at) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getChar(at);
  }
}
