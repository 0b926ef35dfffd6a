package org.cellrig.labconfig.internal.reading;

import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.labconfig.Alerts;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Value;
import org.jspecify.annotations.Nullable;

/** Reads a lab file's {@code mail}. */
final class MailSection {
  private static final String SERVER_EXAMPLE = "smtp.example.org:587";
  private static final Pattern SERVER = Pattern.compile("([\\w.-]+)(?::([1-9]\\d{0,4}))?");
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}");
  private static final Pattern ADDRESS =
      Pattern.compile(
          "[\\w%+'=-]++(\\.[\\w%+'=-]++){0,30}@[A-Za-z\\d-]++(\\.[A-Za-z\\d-]++){0,30}");
  private static final Pattern TIME = Pattern.compile("([01]?\\d|2[0-3]):([0-5]\\d)");
  private static final int SUBMISSION_PORT = 587;
  private static final int TLS_PORT = 465;

  private MailSection() {}

  /** The function gives the full path of a file that the lab file names. */
  static Alerts.Mail read(Value section, Function<Value, String> fullPath) {
    Fields fields =
        section.fields(
            "server",
            "from",
            "to",
            "username",
            "password_env",
            "security",
            "ca_file",
            "summary_at");
    Value server = fields.required("server", SERVER_EXAMPLE);
    Matcher place = SERVER.matcher(Secrets.url(server));
    if (!place.matches() || (place.group(2) != null && Integer.parseInt(place.group(2)) > 65_535)) {
      throw server.error("expected a host and a port, such as " + SERVER_EXAMPLE);
    }
    Optional<Integer> port = Optional.ofNullable(place.group(2)).map(Integer::valueOf);
    Alerts.Security security =
        fields
            .optional("security")
            .map(value -> value.choice("security", List.of("starttls", "tls", "none")))
            .map(word -> Alerts.Security.valueOf(word.toUpperCase(Locale.ROOT)))
            .orElse(port.orElse(0) == TLS_PORT ? Alerts.Security.TLS : Alerts.Security.STARTTLS);
    Value to = fields.required("to", "[me@example.org]");
    if (to.items().isEmpty()) {
      throw to.error("name at least one address. Example: to: [me@example.org]");
    }
    Alerts.Mail mail =
        new Alerts.Mail(
            place.group(1),
            port.orElse(security == Alerts.Security.TLS ? TLS_PORT : SUBMISSION_PORT),
            security,
            address(fields.required("from", "bench@example.org")),
            to.items().stream().map(MailSection::address).toList(),
            fields.optional("username").map(Value::text).orElse(null),
            fields.optional("password_env").map(Secrets::variable).orElse(null),
            fields.optional("ca_file").map(fullPath).orElse(null),
            summaryAt(fields));
    check(mail, section);
    return mail;
  }

  private static void check(Alerts.Mail mail, Value section) {
    if ((mail.username() == null) != (mail.passwordVariable() == null)) {
      throw section.error(
          "give both 'username' and 'password_env', or neither. Example: password_env: CELLRIG_MAIL_PASSWORD");
    }
    boolean plain = mail.security() == Alerts.Security.NONE;
    if (plain && mail.username() != null && !LOOPBACK.matcher(mail.host()).matches()) {
      throw section.error(
          "with 'security: none' the password would cross the network unencrypted. Use starttls or tls");
    }
    if (plain && mail.caFile() != null) {
      throw section.error("ca_file is for starttls or tls, not for 'security: none'");
    }
  }

  private static String address(Value value) {
    if (!ADDRESS.matcher(value.text()).matches()) {
      throw value.error(
          "expected a plain e-mail address, such as me@example.org. Write several as [a@example.org, b@example.org]");
    }
    return value.text();
  }

  private static @Nullable LocalTime summaryAt(Fields fields) {
    Optional<Value> value = fields.optional("summary_at");
    String text = value.map(Value::text).orElse("08:00");
    if (text.equalsIgnoreCase("never")) {
      return null;
    }
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw value.orElseThrow().error("expected a time of day such as 08:00 or 17:30, or never");
    }
    return LocalTime.of(Integer.parseInt(time.group(1)), Integer.parseInt(time.group(2)));
  }
}
