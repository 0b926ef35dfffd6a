package org.cellrig.scheduler.internal.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.Address;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Properties;
import javax.net.ssl.SSLException;
import org.cellrig.drivers.internal.wire.Certificates;
import org.cellrig.labconfig.Alerts;
import org.jspecify.annotations.Nullable;

/** A lab's SMTP server. Each letter has a connection of its own, and every wait has a time-out. */
public final class MailServer {
  private static final String TIMEOUT_MS = "15000";
  private static final int LONGEST_SUBJECT = 160;

  /** So many characters fit one encoded word of RFC 2047, whatever they are. */
  private static final int WORD_CHARACTERS = 9;

  private final Alerts.Mail config;
  private final @Nullable String password;
  private final Session session;

  /** The server said no to the login. Asking again and again may lock the account. */
  public static final class LoginRefused extends IOException {
    private static final long serialVersionUID = 1L;

    LoginRefused(String message) {
      super(message);
    }
  }

  /**
   * Connects to nothing yet.
   *
   * @throws IOException if the certificates cannot be read, saying why
   */
  public MailServer(Alerts.Mail config, @Nullable String password) throws IOException {
    this.config = config;
    this.password = password;
    Properties settings = new Properties();
    settings.put("mail.from", config.from());
    settings.put("mail.smtp.host", config.host());
    settings.put("mail.smtp.port", Integer.toString(config.port()));
    settings.put("mail.smtp.auth", Boolean.toString(password != null));
    settings.put("mail.smtp.connectiontimeout", TIMEOUT_MS);
    settings.put("mail.smtp.timeout", TIMEOUT_MS);
    settings.put("mail.smtp.writetimeout", TIMEOUT_MS);
    // A colleague who has left must not keep an alarm from the others.
    settings.put("mail.smtp.sendpartial", "true");
    // A letter that was taken must not go again because the goodbye failed.
    settings.put("mail.smtp.quitwait", "false");
    String startTls = Boolean.toString(config.security() == Alerts.Security.STARTTLS);
    settings.put("mail.smtp.starttls.enable", startTls);
    settings.put("mail.smtp.starttls.required", startTls);
    settings.put(
        "mail.smtp.ssl.enable", Boolean.toString(config.security() == Alerts.Security.TLS));
    settings.put("mail.smtp.ssl.checkserveridentity", "true");
    String caFile = config.caFile();
    if (caFile != null) {
      settings.put("mail.smtp.ssl.socketFactory", Certificates.trusting(caFile));
      settings.put("mail.smtp.socketFactory.fallback", "false");
    }
    session = Session.getInstance(settings);
  }

  /**
   * Returns once the server has taken the letter for at least one address.
   *
   * @return the addresses that it refused
   * @throws IOException with what to check, and never with the password
   */
  public List<String> send(Letter letter) throws IOException {
    try {
      MimeMessage message = new MimeMessage(session);
      message.setFrom(config.from());
      message.setRecipients(Message.RecipientType.TO, String.join(",", config.to()));
      // RFC 3834, so that no out-of-office reply comes back.
      message.setHeader("Auto-Submitted", "auto-generated");
      setSubject(message, letter.subject());
      message.setText(letter.text(), UTF_8.name());
      Transport.send(message, config.username(), password);
      return List.of();
    } catch (AuthenticationFailedException e) {
      throw new LoginRefused(
          where()
              + "it refuses the login. Check username, and the password in the variable that password_env names.");
    } catch (MessagingException e) {
      if (e instanceof SendFailedException partly
          && !names(partly.getValidSentAddresses()).isEmpty()) {
        List<String> refused = new ArrayList<>(config.to());
        refused.removeAll(names(partly.getValidSentAddresses()));
        return refused;
      }
      throw new IOException(where() + explain(e));
    }
  }

  /** Names from a file go into it, and must neither start a header nor be decoded as one's word. */
  private static void setSubject(MimeMessage message, String subject) throws MessagingException {
    int[] all = subject.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").codePoints().toArray();
    String line =
        new String(all, 0, Math.min(all.length, LONGEST_SUBJECT))
            + (all.length > LONGEST_SUBJECT ? "..." : "");
    if (!line.contains("=?")) {
      message.setSubject(line, UTF_8.name());
      return;
    }
    int[] shown = line.codePoints().toArray();
    List<String> words = new ArrayList<>();
    for (int at = 0; at < shown.length; at += WORD_CHARACTERS) {
      String part = new String(shown, at, Math.min(WORD_CHARACTERS, shown.length - at));
      words.add("=?UTF-8?B?" + Base64.getEncoder().encodeToString(part.getBytes(UTF_8)) + "?=");
    }
    message.setHeader("Subject", String.join("\r\n ", words));
  }

  private String explain(MessagingException failure) {
    Throwable last = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnknownHostException) {
        return "no computer has that name.";
      }
      if (cause instanceof ConnectException || cause instanceof SocketTimeoutException) {
        return "nothing answers there. Check the port, the firewall, and whether it needs starttls or tls.";
      }
      if (cause instanceof SSLException) {
        return "TLS failed ("
            + cause.getMessage()
            + "). Check security, that its certificate names this host, and ca_file.";
      }
      last = cause;
    }
    String said = String.valueOf(last.getMessage()).strip().replaceAll("\\s+", " ");
    return (password == null || password.isEmpty() ? said : said.replace(password, "..."))
        + ". Check security, from and to.";
  }

  private String where() {
    return config.host() + ":" + config.port() + ": ";
  }

  private static List<String> names(Address @Nullable [] addresses) {
    return addresses == null ? List.of() : Arrays.stream(addresses).map(Address::toString).toList();
  }
}
