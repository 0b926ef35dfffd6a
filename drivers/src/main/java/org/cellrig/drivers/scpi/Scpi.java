package org.cellrig.drivers.scpi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.wire.Dialogue;
import org.cellrig.drivers.internal.wire.Dialogue.Form;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Framing;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.link.WireText;

/** A conversation in SCPI, in which every setting is checked against the error queue. */
public final class Scpi {
  private static final Form IDENTITY = form("identity", "[A-Za-z][^,]*(,\\p{Print}*){3}");
  private static final Form ERROR =
      form("error", "(?!1$)[+-]?\\d+(\\s*,(?!\\s*[-+.\\d])\\p{Print}*)?");
  private static final Form FLAG = form("flag", "(?i)[01]|ON|OFF");
  private static final Form WORD = form("word", "(?i)(?!ON$|OFF$)\"?[A-Z][\\w:]*\"?");
  private static final Form NUMBERS = form("numbers", "[-+.\\deE ]++(,[-+.\\deE ]++)++");
  private static final Form TEXT = form("text", "\\p{Print}+");
  private static final Pattern NO_ERROR = Pattern.compile("[+-]?0+\\b.*");

  private final Link link;
  private final Dialogue dialogue;
  private long functionSetNanos;

  Scpi(Link link, Medium medium) {
    this.link = link;
    Dialogue.Marker identify =
        new Dialogue.Marker() {
          @Override
          public byte[] request() {
            return "*IDN?\n".getBytes(ISO_8859_1);
          }

          @Override
          public boolean isAnswer(byte[] reply) {
            return IDENTITY.fits().test(reply);
          }
        };
    dialogue = new Dialogue(link, medium, Framing.LINE, identify, 0);
  }

  /** Sends settings one by one, and stops at the first that the instrument refuses. */
  public void set(String... commands) throws InstrumentException {
    for (String command : commands) {
      String error = ask(command + "\n:SYST:ERR?", ERROR);
      if (command.startsWith(":SOUR:FUNC ")) {
        functionSetNanos = dialogue.sentNanos();
      }
      if (!NO_ERROR.matcher(error).matches()) {
        dialogue.confirm();
        // One command can queue several errors, which must not be laid on the next.
        ask("*CLS\n:SYST:ERR?", ERROR);
        throw link.refused("it refuses " + command + " with " + error);
      }
    }
  }

  public void set(String command, double value) throws InstrumentException {
    set(command + " " + WireText.decimal(value));
  }

  /** The answer to a query, in upper case and without quotes. */
  public String query(String query) throws InstrumentException {
    // Any reply would fit, so none may be in doubt before or after.
    dialogue.confirm();
    String answer = plain(ask(query, TEXT));
    dialogue.confirm();
    return answer;
  }

  /** Like {@link #query}, and quicker, for an answer that is one word other than ON or OFF. */
  public String word(String query) throws InstrumentException {
    return plain(ask(query, WORD));
  }

  /** Refuses to go on, with this advice, unless the answer is this word or its long form. */
  public void expect(String query, String start, String advice) throws InstrumentException {
    String answer = WORD.fits().test(start.getBytes(ISO_8859_1)) ? word(query) : query(query);
    if (!answer.matches(start + "[A-Z:]*")) {
      dialogue.confirm();
      throw link.refused(query + " gives " + answer + ", not " + start + ". " + advice);
    }
  }

  /** The first two measurements in a reply. */
  public double[] pair(String query) throws InstrumentException {
    String[] fields = ask(query, NUMBERS).split(",", -1);
    dialogue.confirm();
    return new double[] {
      link.measurement(fields[0], "reading"), link.measurement(fields[1], "reading")
    };
  }

  /** The answer to {@code *IDN?}, which leaves behind every reply that was still on its way. */
  String identify() throws InstrumentException {
    return line(dialogue.synchronize());
  }

  boolean isOn(String query) throws InstrumentException {
    String flag = ask(query, FLAG);
    return flag.equals("1") || flag.equalsIgnoreCase("ON");
  }

  /** Makes sure that each reply so far answered its own request. */
  void confirm() throws InstrumentException {
    dialogue.confirm();
  }

  long sentNanos() {
    return dialogue.sentNanos();
  }

  /** When the source function was last set. */
  long functionSetNanos() {
    return functionSetNanos;
  }

  private String ask(String request, Form form) throws InstrumentException {
    return line(
        dialogue.ask((request + "\n").getBytes(ISO_8859_1), form, request.replace('\n', ' ')));
  }

  private static Form form(String name, String regex) {
    Predicate<String> matches = Pattern.compile(regex).asMatchPredicate();
    return new Form(name, reply -> matches.test(line(reply)));
  }

  private static String line(byte[] reply) {
    return new String(reply, ISO_8859_1).strip();
  }

  private static String plain(String answer) {
    return answer.replace("\"", "").toUpperCase(Locale.ROOT);
  }
}
