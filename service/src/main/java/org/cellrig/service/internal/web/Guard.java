package org.cellrig.service.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.UnauthorizedResponse;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps other web pages, and callers without the token, from reading or steering a study. */
final class Guard {
  private static final Pattern LOOPBACK =
      Pattern.compile(
          "(localhost|127(\\.\\d{1,3}){3}|\\[(::|0:0:0:0:0:0:0:)1])(:\\d+)?",
          Pattern.CASE_INSENSITIVE);

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
          + " img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final @Nullable String token;

  Guard(@Nullable String token) {
    this.token = token;
  }

  void check(Context request) {
    request.header("Content-Security-Policy", POLICY);
    request.header("X-Content-Type-Options", "nosniff");
    request.header("Cross-Origin-Resource-Policy", "same-origin");
    request.header("Referrer-Policy", "same-origin");
    request.header("Cache-Control", "no-store");
    String host = Objects.requireNonNullElse(request.header("Host"), "");
    // A page that points its own name at this computer (DNS rebinding) still sends that name.
    // With a token any name will do, since such a page does not have it.
    if (token == null && !LOOPBACK.matcher(host).matches()) {
      throw new ForbiddenResponse("Open the dashboard as localhost, or give it a token.");
    }
    if (Pages.has(request.path())) {
      return;
    }
    if (!fromOwnPage(request, host)) {
      throw new ForbiddenResponse("Other web pages may not use the dashboard.");
    }
    if (token != null) {
      String given = Objects.requireNonNullElse(request.header("Authorization"), "");
      if (!MessageDigest.isEqual(given.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
        request.header("WWW-Authenticate", "Bearer");
        throw new UnauthorizedResponse("This dashboard needs its token.");
      }
    }
  }

  /** Browsers set these headers, and pages cannot. Scripts outside a browser send neither. */
  private static boolean fromOwnPage(Context request, String host) {
    String origin = request.header("Origin");
    String site = request.header("Sec-Fetch-Site");
    return (origin == null
            || origin.equalsIgnoreCase("http://" + host)
            || origin.equalsIgnoreCase("https://" + host))
        && (site == null || site.equals("same-origin") || site.equals("none"));
  }
}
